/** Where the columns of a fixed-width file lie, as its codebook or set-up file says. */
package roy.data.layout;
