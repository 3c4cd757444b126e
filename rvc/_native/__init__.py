"""The compiled modules, with their stubs and the declarations that link them."""
