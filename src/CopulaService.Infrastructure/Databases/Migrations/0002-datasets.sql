CREATE TABLE datasets (
    id         $key$ NOT NULL PRIMARY KEY,
    sequence   BIGINT NOT NULL UNIQUE,
    content_id $key$ NOT NULL,
    summary    TEXT NOT NULL
);

-- Keyed by content, not by dataset, so that a reader never mixes a deleted dataset with a new one of the same id.
CREATE TABLE dataset_chunks (
    content_id   $key$ NOT NULL,
    column_index INTEGER NOT NULL,
    chunk_index  INTEGER NOT NULL,
    cells        $bytes$ NOT NULL,
    PRIMARY KEY (content_id, column_index, chunk_index)
);
