/** The commands that ask one question. Each turns its options into a question of {@link flowproof.api.Flowproof}, and prints the answer. */
package flowproof.cli.jobs;
