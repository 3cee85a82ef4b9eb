package flowproof.audit.template;

import com.hubspot.jinjava.Jinjava;
import com.hubspot.jinjava.JinjavaConfig;
import com.hubspot.jinjava.LegacyOverrides;
import com.hubspot.jinjava.interpret.Context;
import com.hubspot.jinjava.interpret.InterpretException;
import com.hubspot.jinjava.interpret.JinjavaInterpreter;
import com.hubspot.jinjava.interpret.TemplateError;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.io.IOException;
import java.util.List;
import java.util.Map;

/** A text in Jinja's syntax. */
public record Template(String file, String text) {
    private static final int MOST_BYTES = 64 << 20;
    private static final int LONGEST_RANGE = 1 << 22;

    /** Loads the library only for a fleet that has a template. */
    private static final class Engine {
        static final Jinjava JINJAVA = new Jinjava(JinjavaConfig.newBuilder()
                .withElResolver(Sandbox.resolver())
                .withLegacyOverrides(LegacyOverrides.newBuilder()
                        .withIterateOverMapKeys(true)
                        .withUseNaturalOperatorPrecedence(true)
                        .withParseWhitespaceControlStrictly(true)
                        .withAllowAdjacentTextNodes(true)
                        .withUseTrimmingForNotesAndExpressions(true)
                        .build())
                .withNestedInterpretationEnabled(false)
                .withFailOnUnknownTokens(true)
                .withMaxOutputSize(MOST_BYTES)
                .withMaxStringLength(MOST_BYTES)
                .withRangeLimit(LONGEST_RANGE)
                .build());

        static {
            JINJAVA.setResourceLocator((name, encoding, interpreter) -> {
                throw new IOException("a template cannot read other files");
            });
        }

        static String fill(Template template, Map<String, Object> variables) {
            Missing missing = new Missing();
            Context context = missing.context(JINJAVA.getGlobalContext());
            variables.forEach((name, value) -> context.put(name, missing.watched(value)));
            JinjavaInterpreter interpreter = new JinjavaInterpreter(JINJAVA, context, JINJAVA.getGlobalConfig());
            String filled = "";
            try (var unused =
                    JinjavaInterpreter.closeablePushCurrent(interpreter).get()) {
                filled = interpreter.render(template.text());
            } catch (InterpretException e) {
                interpreter.addError(TemplateError.fromSyntaxError(e));
            } catch (RuntimeException e) {
                interpreter.addError(TemplateError.fromException(e));
            }
            missing.first().ifPresent(name -> {
                throw template.fault(name.getValue(), "'" + name.getKey() + "' is not defined");
            });
            for (TemplateError error : interpreter.getErrorsCopy()) {
                throw template.fault(error.getLineno(), error.getMessage().replaceAll("\\b[\\w.]*Exception: ", ""));
            }
            return filled;
        }
    }

    /** By its ending, or else by a tag in it, since no format of flows has those. */
    public boolean hasTags() {
        return file.matches(".*\\.(j2|jinja2?)") || text.contains("{{") || text.contains("{%");
    }

    /** Throws {@link BadInput} for a missing variable, as for any other fault. */
    public String fill(Map<String, Object> variables) {
        return Engine.fill(this, variables);
    }

    private BadInput fault(int line, String why) {
        return new BadInput(List.of(new Diagnostic(file, Math.max(line, 0), 0, why, "")));
    }
}
