"""One running client. It knows no Client and no Application, only a callback to call."""
