/** Dense linear algebra for tall design matrices and small square ones. */
package roy.econometrics.linalg;
