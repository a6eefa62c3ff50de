/** Moves tables into and out of DuckDB, for the store, the cleaning SQL and the Parquet reader. */
package roy.data.duckdb;
