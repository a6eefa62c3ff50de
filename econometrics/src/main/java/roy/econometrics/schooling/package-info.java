/**
 * The dynamic model of schooling in Meghir and Rivkin (2010), sections 2.2, 2.3 and 3.3. The levels
 * are 0 for statutory school, 1 for high school and 2 for college.
 */
package roy.econometrics.schooling;
