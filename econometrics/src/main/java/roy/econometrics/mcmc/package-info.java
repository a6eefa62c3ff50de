/** What any Markov chain needs: a self-tuning random walk, and measures of how well chains mix. */
package roy.econometrics.mcmc;
