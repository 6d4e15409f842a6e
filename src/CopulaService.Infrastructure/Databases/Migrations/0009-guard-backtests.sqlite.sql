CREATE TRIGGER backtests_refuse_update BEFORE UPDATE ON backtests
    BEGIN SELECT RAISE(ABORT, 'backtests are append-only'); END;
CREATE TRIGGER backtests_refuse_delete BEFORE DELETE ON backtests
    BEGIN SELECT RAISE(ABORT, 'backtests are append-only'); END;

-- INSERT OR REPLACE deletes a row without firing the triggers above.
CREATE TRIGGER backtests_refuse_replace BEFORE INSERT ON backtests
    WHEN EXISTS (SELECT 1 FROM backtests WHERE model = NEW.model AND id = NEW.id)
    BEGIN SELECT RAISE(ABORT, 'backtests are append-only'); END;
