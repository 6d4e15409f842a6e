-- What each job is and how far it has got. Quartz's own tables say only who runs which step next.
CREATE TABLE jobs (
    id               $key$ NOT NULL PRIMARY KEY,
    sequence         BIGINT NOT NULL UNIQUE,
    status           TEXT NOT NULL,
    path             TEXT NOT NULL,
    version          INTEGER,
    created_by       TEXT NOT NULL,
    created_at       $time$ NOT NULL,
    started_at       $time$,
    finished_at      $time$,
    progress         DOUBLE PRECISION NOT NULL DEFAULT 0,
    shards           INTEGER NOT NULL,
    shards_done      INTEGER NOT NULL DEFAULT 0,
    fingerprint      TEXT,
    changed_registry BOOLEAN NOT NULL DEFAULT FALSE,
    idempotency_key  TEXT,
    request_hash     TEXT,
    result_headers   TEXT,
    error            TEXT,
    UNIQUE (created_by, idempotency_key)
);

CREATE INDEX jobs_by_end ON jobs (finished_at);

-- Adding a job locks this one row, so that the limit on unfinished jobs holds across instances.
CREATE TABLE job_counter (
    id       INTEGER NOT NULL PRIMARY KEY CHECK (id = 1),
    sequence BIGINT NOT NULL
);

INSERT INTO job_counter (id, sequence) VALUES (1, 0);

-- Apart from the job, since SQLite would rewrite a large body with each report of progress.
CREATE TABLE job_requests (
    job_id $key$ NOT NULL PRIMARY KEY REFERENCES jobs (id) ON DELETE CASCADE,
    head   TEXT NOT NULL,
    body   $bytes$ NOT NULL
);

-- A step is a shard, or the writing of the answer. Of its attempts, the first to finish is the one that counts.
CREATE TABLE job_steps (
    job_id   $key$ NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    step     INTEGER NOT NULL,
    starts   INTEGER NOT NULL,
    attempt  INTEGER,
    bytes    BIGINT,
    instance TEXT,
    PRIMARY KEY (job_id, step)
);

CREATE TABLE job_chunks (
    job_id   $key$ NOT NULL REFERENCES jobs (id) ON DELETE CASCADE,
    step     INTEGER NOT NULL,
    attempt  INTEGER NOT NULL,
    position BIGINT NOT NULL,
    content  $bytes$ NOT NULL,
    PRIMARY KEY (job_id, step, attempt, position)
);
