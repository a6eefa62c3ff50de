/** Which results of restricted data rest on enough people to be shown. */
package roy.stages.disclosure;
