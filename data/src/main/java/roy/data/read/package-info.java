/**
 * Readers of data files. {@link roy.data.read.DataFiles} tells the format from the content, never
 * from the name, so that renaming a file cannot change what is read.
 */
package roy.data.read;
