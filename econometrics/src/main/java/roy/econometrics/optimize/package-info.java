/** The maximiser that every likelihood uses. */
package roy.econometrics.optimize;
