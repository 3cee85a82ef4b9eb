/**
 * What all readers and writers share: packing, encodings, line ends and the general syntaxes.
 *
 * <p>A {@link flowproof.formats.source.Source} is an open input, unpacked and decoded, and
 * {@link flowproof.formats.source.Lines} its lines. {@link flowproof.formats.source.Json} and
 * {@link flowproof.formats.source.Yaml} both give {@link flowproof.formats.source.Node}s, which know their place in the
 * file. {@link flowproof.formats.source.SkippedLines} and {@link flowproof.formats.source.Transcripts} deal with what
 * surrounds a pasted dump. {@link flowproof.formats.source.WholeFile} and {@link flowproof.formats.source.Csv} write.
 */
package flowproof.formats.source;
