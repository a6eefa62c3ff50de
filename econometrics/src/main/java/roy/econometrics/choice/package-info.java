/** Models of discrete choice. */
package roy.econometrics.choice;
