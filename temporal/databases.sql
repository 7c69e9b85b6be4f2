-- Temporal's two databases, beside qratchet's own. PostgreSQL's image runs this once, on an empty volume.
CREATE DATABASE temporal;
CREATE DATABASE temporal_visibility;
