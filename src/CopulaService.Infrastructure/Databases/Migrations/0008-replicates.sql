-- A version's refits on resampled rows, and their SHA-256. Both are null if it has none.
ALTER TABLE versions ADD COLUMN replicates_hash TEXT;
ALTER TABLE versions ADD COLUMN replicates $bytes$;
