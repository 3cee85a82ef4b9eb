/**
 * {@link flowproof.bench.CapacityBench} repeats, in a warm JVM, the experiments of Leet, Wang, Yang and Aspnes, "Toward the First SDN
 * Programming Capacity Theorem".
 */
package flowproof.bench;
