/**
 * Reads routing programs and fixed pipelines, and draws their graphs.
 *
 * <p>{@link flowproof.formats.capacity.RouteFiles} reads a program with the maps that it names, which are CSV files or
 * routing tables. {@link flowproof.formats.capacity.PipelineFiles} reads a pipeline from YAML or from a Table Type
 * Pattern, and {@link flowproof.formats.capacity.ProgramsAndPipelines} tells the two kinds of file apart.
 * {@link flowproof.formats.capacity.Picture} writes a graph as DOT or SVG.
 *
 * <p>Patterns follow "OpenFlow Table Type Patterns" of the Open Networking Foundation.
 */
package flowproof.formats.capacity;
