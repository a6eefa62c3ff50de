/** Writes tables for other programs to read. */
package roy.data.write;
