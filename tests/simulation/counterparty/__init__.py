"""The venue: true books, their wording, and a session for each transport. Nothing here imports fixsdk."""
