/**
 * The command line's entry point, {@link flowproof.cli.Main}, and the tools that the build runs: one writes the man pages, and one
 * records the classes for a quick start. The commands are in the packages below.
 */
package flowproof.cli;
