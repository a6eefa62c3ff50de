/** Downloads sources. Nothing else in Roy reaches the network. */
package roy.pipelines.fetch;
