package flowproof.kb.store;

import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.kb.facts.Facts;
import flowproof.kb.facts.SourceInfo;
import java.io.InputStream;
import java.io.Writer;
import java.util.List;
import org.apache.jena.graph.Triple;
import org.apache.jena.riot.Lang;
import org.apache.jena.riot.RDFParser;
import org.apache.jena.riot.RiotException;
import org.apache.jena.riot.RiotParseException;
import org.apache.jena.riot.system.ErrorHandlerFactory;
import org.apache.jena.riot.system.StreamRDF;
import org.apache.jena.riot.system.StreamRDFBase;
import org.apache.jena.riot.writer.WriterStreamRDFBlocks;
import org.apache.jena.sparql.core.Quad;
import org.apache.jena.sparql.util.Context;

/** Facts as TriG or Turtle. A fact's name holds that of its source, so Turtle loses nothing. */
public final class RdfExchange {
    private RdfExchange() {}

    public static void export(FactStore store, boolean withGraphs, Writer out) {
        StreamRDF stream = new WriterStreamRDFBlocks(out, Context.create());
        stream.start();
        RdfMapping.prefixes().forEach(stream::prefix);
        for (SourceInfo source : store.sources()) {
            RdfMapping.write(
                    store.facts(source.name()).sorted(),
                    withGraphs ? stream::quad : quad -> stream.triple(quad.asTriple()));
        }
        stream.finish();
    }

    /** Turtle is a part of TriG, so one reader takes both. Throws {@link BadInput} for anything but our vocabulary. */
    public static List<Facts> read(String file, InputStream in) {
        RdfMapping.FactCollector collector = new RdfMapping.FactCollector(file);
        try {
            RDFParser.source(in)
                    .forceLang(Lang.TRIG)
                    .errorHandler(ErrorHandlerFactory.errorHandlerExceptionOnError())
                    .parse(new StreamRDFBase() {
                        @Override
                        public void triple(Triple triple) {
                            collector.add(Quad.create(Quad.defaultGraphIRI, triple));
                        }

                        @Override
                        public void quad(Quad quad) {
                            collector.add(quad);
                        }
                    });
        } catch (RiotParseException e) {
            throw new BadInput(List.of(new Diagnostic(
                    file,
                    (int) Math.max(0, e.getLine()),
                    (int) Math.max(0, e.getCol()),
                    "not valid TriG or Turtle: " + e.getOriginalMessage(),
                    "")));
        } catch (RiotException e) {
            throw new BadInput(file, "not valid TriG or Turtle: " + e.getMessage());
        }
        List<Facts> sources = collector.sources();
        if (sources.isEmpty()) {
            throw new BadInput(file, "holds no facts");
        }
        return sources;
    }
}
