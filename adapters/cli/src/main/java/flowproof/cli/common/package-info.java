/** What all commands share: the {@link flowproof.cli.common.Console}, the common options, the exit statuses and the report of a failure. */
package flowproof.cli.common;
