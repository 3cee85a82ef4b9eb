/**
 * Holds this build to what a release promised: its public signatures, its commands and flags, its examples' exit
 * statuses and JSON keys, and its stores. Each release has a folder under {@code resources/release}, with records that
 * were taken from its own build; the README there says how. The tests need neither that build nor any history.
 */
package flowproof.release;
