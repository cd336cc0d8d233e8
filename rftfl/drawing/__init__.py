"""Pictures of instances, and charts."""

# Each with the metadata to leave out. Without a date, the same figure gives the same bytes.
PICTURE_FORMATS: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "png": {},
    "pdf": {"CreationDate": None},
}
