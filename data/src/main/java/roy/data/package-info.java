/** The columnar table that every stage reads and writes, with its hash and its byte format. */
package roy.data;
