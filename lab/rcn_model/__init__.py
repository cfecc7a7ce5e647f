"""What the YANG model declares, for the build and the tools. It needs only Python itself."""
