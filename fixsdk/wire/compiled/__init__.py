"""The encoders and decoders that are made for each class."""
