"""The settings in the YANG model, for the build and for rcn-lab. It needs only Python itself."""
