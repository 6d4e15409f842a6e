-- One script serves both databases. Each supplies its own types for keys, times, JSON and bytes.

CREATE TABLE models (
    name           $key$ NOT NULL PRIMARY KEY,
    kind           TEXT NOT NULL,
    latest_version INTEGER NOT NULL,
    created_at     $time$ NOT NULL,
    updated_at     $time$ NOT NULL
);

-- Only the document is jsonb: the other JSON is served as it was written, in its own key order.
CREATE TABLE versions (
    model          $key$ NOT NULL REFERENCES models (name),
    version        INTEGER NOT NULL,
    kind           TEXT NOT NULL,
    hash           TEXT NOT NULL,
    created_at     $time$ NOT NULL,
    created_by     TEXT NOT NULL,
    engine_version TEXT NOT NULL,
    description    TEXT,
    data_vintage   TEXT,
    dataset_id     TEXT,
    dataset_sha256 TEXT,
    dataset_rows   INTEGER,
    warnings       TEXT NOT NULL,
    fit            TEXT,
    document       $json$ NOT NULL,
    evidence       TEXT,
    PRIMARY KEY (model, version)
);

CREATE TABLE aliases (
    model   $key$ NOT NULL,
    alias   $key$ NOT NULL,
    version INTEGER NOT NULL,
    PRIMARY KEY (model, alias),
    FOREIGN KEY (model, version) REFERENCES versions (model, version)
);

CREATE TABLE events (
    sequence         BIGINT NOT NULL PRIMARY KEY,
    occurred_at      $time$ NOT NULL,
    actor            TEXT NOT NULL,
    type             TEXT NOT NULL,
    model            $key$,
    version          INTEGER,
    alias            $key$,
    previous_version INTEGER,
    decision         TEXT,
    reason           TEXT,
    dataset_id       TEXT,
    content_hash     TEXT,
    record_hash      TEXT,
    hash             TEXT NOT NULL
);

CREATE INDEX events_by_model ON events (model, sequence);

-- The end of the chain. Every change locks this one row until it commits.
CREATE TABLE event_head (
    id          INTEGER NOT NULL PRIMARY KEY CHECK (id = 1),
    sequence    BIGINT NOT NULL,
    hash        TEXT,
    occurred_at $time$
);

INSERT INTO event_head (id, sequence) VALUES (1, 0);

CREATE TABLE idempotency_keys (
    actor        TEXT NOT NULL,
    value        TEXT NOT NULL,
    request_hash TEXT NOT NULL,
    created_at   $time$ NOT NULL,
    result       TEXT,
    PRIMARY KEY (actor, value)
);
