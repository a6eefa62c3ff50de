/** What an audit keeps of its samples, how it judges them, and its page. */
package roy.stages.audit;
