"""A network as its routers' FRR configurations describe it."""
