// Writes the Parquet files beside it from losses.csv. Needs the npm package @duckdb/node-api.
import { DuckDBInstance } from "@duckdb/node-api";

process.chdir(import.meta.dirname);
const database = await (await DuckDBInstance.create()).connect();
const losses = amounts => `FROM read_csv('losses.csv', types = ['VARCHAR', '${amounts}', '${amounts}', '${amounts}'])`;
const write = (name, query, options) => database.run(`COPY (${query}) TO '${name}.parquet' (FORMAT parquet, ${options})`);

await write("double", losses("DOUBLE"), "COMPRESSION snappy");
await write("decimal", losses("DECIMAL(12, 2)"), "COMPRESSION zstd");
await write("float", losses("FLOAT"), "COMPRESSION gzip, PARQUET_VERSION v2");
await write("cells", `FROM (VALUES
    (DATE '2026-03-31', 9007199254740993, NULL, true, [1], NULL::DOUBLE),
    (NULL, NULL, ' Zürich ', NULL, [2, 3], 'NaN'),
    (DATE '2026-04-01', -7, '00123', false, [], 1.234)) AS cells(day, key, text, flag, list, amount)`, "COMPRESSION snappy");
await write("groups", "SELECT CASE WHEN range % 7 > 0 THEN range % 11 * 0.5::DOUBLE END AS amount FROM range(5000)",
    "COMPRESSION zstd, ROW_GROUP_SIZE 2048");
await write("zeros", "SELECT 0::DOUBLE AS amount FROM range(1000000)", "COMPRESSION zstd, ROW_GROUP_SIZE 1000000");
