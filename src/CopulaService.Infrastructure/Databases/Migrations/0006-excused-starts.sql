-- The starts of a step, counting from its first, that an outage or a shutdown has excused.
ALTER TABLE job_steps ADD COLUMN excused_starts INTEGER NOT NULL DEFAULT 0;
