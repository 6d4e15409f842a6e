-- A back-test holds its dataset's fingerprint and no reference to it, so it outlives the dataset.
CREATE TABLE backtests (
    model          $key$ NOT NULL,
    id             INTEGER NOT NULL,
    version        INTEGER NOT NULL,
    version_hash   TEXT NOT NULL,
    created_at     $time$ NOT NULL,
    created_by     TEXT NOT NULL,
    engine_version TEXT NOT NULL,
    dataset_id     TEXT NOT NULL,
    dataset_sha256 TEXT NOT NULL,
    dataset_rows   INTEGER NOT NULL,
    verdict        TEXT NOT NULL,
    record         TEXT NOT NULL,
    PRIMARY KEY (model, id),
    FOREIGN KEY (model, version) REFERENCES versions (model, version)
);

CREATE INDEX backtests_by_version ON backtests (model, version, id);

-- Null in older events, and a null is no part of an event's hash.
ALTER TABLE events ADD COLUMN backtest_id TEXT;
ALTER TABLE events ADD COLUMN verdict TEXT;
