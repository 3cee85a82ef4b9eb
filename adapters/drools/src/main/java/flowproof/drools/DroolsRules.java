package flowproof.drools;

import flowproof.engine.datalog.Theory;
import flowproof.engine.diagram.LimitExceeded;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Slot;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.site.Arrival;
import flowproof.engine.site.Output;
import flowproof.engine.site.Readings;
import flowproof.engine.site.Renumbering;
import flowproof.engine.site.Rewriter;
import flowproof.engine.site.SiteRules;
import flowproof.engine.site.Switch;
import flowproof.engine.site.judge.SiteFields;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.kie.api.KieBase;
import org.kie.api.KieBaseConfiguration;
import org.kie.api.KieServices;
import org.kie.api.definition.rule.Rule;
import org.kie.api.event.rule.BeforeMatchFiredEvent;
import org.kie.api.event.rule.DefaultAgendaEventListener;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderError;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.kie.internal.conf.ConstraintJittingThresholdOption;
import org.kie.internal.io.ResourceFactory;

/**
 * One Drools file of a site. Its rules are Java code, and run with all the rights of this process. The compiled rules are
 * shared and each run has a session of its own, so several threads may use an instance at once.
 */
final class DroolsRules implements SiteRules {
    private static final int MOST_FIRINGS = 10_000;
    private static final Pattern QUOTED_NAME = Pattern.compile("\"(\\w+)\"");

    private final String file;
    private final String text;
    private final KieBase base;
    private final MatchParser parser;

    /** Throws {@link BadInput} if the text does not compile. */
    static SiteRules compile(String file, String text, MatchParser parser) {
        return new DroolsRules(file, text, parser);
    }

    private DroolsRules(String file, String text, MatchParser parser) {
        this.parser = parser;
        this.file = file;
        this.text = text;
        KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder();
        builder.add(ResourceFactory.newByteArrayResource(text.getBytes(StandardCharsets.UTF_8)), ResourceType.DRL);
        if (builder.hasErrors()) {
            throw new BadInput(
                    builder.getErrors().stream().map(this::fault).distinct().toList());
        }
        KieBaseConfiguration configuration = KieServices.get().newKieBaseConfiguration();
        // Drools would try constraints out on another thread, and here each question to a fact has an effect.
        configuration.setOption(ConstraintJittingThresholdOption.get(-1));
        InternalKnowledgeBase rules = KnowledgeBaseFactory.newKnowledgeBase(configuration);
        rules.addPackages(builder.getKnowledgePackages());
        base = rules;
    }

    @Override
    public Agreement between(Switch a, Switch b, Theory theory) {
        // Rules that never name the class get no such fact, and so cannot tell the sides apart.
        boolean seesSwitch = Pattern.compile("\\bSwitch\\b").matcher(text).find();
        Map<Renumbering, String> renumberings = new LinkedHashMap<>();
        for (Switch side : List.of(a, b)) {
            Run run = fire(seesSwitch ? List.of(side) : List.of());
            run.facts().stream()
                    .filter(Renumbering.class::isInstance)
                    .map(Renumbering.class::cast)
                    .sorted(Comparator.comparing(Renumbering::toString))
                    .forEach(each -> renumberings.put(each, String.join(" and ", run.fired())));
        }
        return new Agreement(
                new OnSide(seesSwitch ? List.of(a) : List.of(), renumberings.keySet()),
                new OnSide(seesSwitch ? List.of(b) : List.of(), renumberings.keySet()),
                renumberings,
                !seesSwitch);
    }

    /** The facts that a session ended with, and the rules that fired. */
    private record Run(List<Object> facts, Set<String> fired) {}

    private Run fire(List<Object> facts) {
        Map<Rule, Integer> firings = new LinkedHashMap<>();
        Rule[] firing = new Rule[1];
        KieSession session = base.newKieSession();
        try {
            session.addEventListener(new DefaultAgendaEventListener() {
                @Override
                public void beforeMatchFired(BeforeMatchFiredEvent event) {
                    firing[0] = event.getMatch().getRule();
                    firings.merge(firing[0], 1, Integer::sum);
                }
            });
            facts.forEach(session::insert);
            if (session.fireAllRules(MOST_FIRINGS) == MOST_FIRINGS) {
                List<Rule> busy = firings.keySet().stream()
                        .filter(rule -> firings.getOrDefault(rule, 0) > MOST_FIRINGS / firings.size() / 2)
                        .toList();
                throw new BadInput(busy.stream()
                        .map(rule ->
                                fault(rule, "never stops firing, and was stopped after " + MOST_FIRINGS + " firings"))
                        .toList());
            }
            return new Run(
                    List.copyOf(session.getObjects()),
                    firings.keySet().stream().map(this::describe).collect(Collectors.toCollection(LinkedHashSet::new)));
        } catch (BadInput bad) {
            throw bad;
        } catch (RuntimeException failure) {
            Throwable cause = failure;
            while (cause.getCause() != null) {
                cause = cause.getCause();
            }
            if (cause instanceof LimitExceeded limit) {
                throw limit;
            }
            String why = "failed: " + (cause instanceof IllegalArgumentException ? cause.getMessage() : cause);
            throw new BadInput(List.of(blamed(failure)
                    .or(() -> Optional.ofNullable(firing[0]))
                    .map(rule -> fault(rule, why))
                    .orElse(Diagnostic.of(file, "a rule " + why))));
        } finally {
            session.dispose();
        }
    }

    /** Drools names the rule of a failed condition only in its message. */
    private Optional<Rule> blamed(RuntimeException failure) {
        return base.getKiePackages().stream()
                .flatMap(each -> each.getRules().stream())
                .filter(rule -> String.valueOf(failure.getMessage()).contains('"' + rule.getName() + '"'))
                .findFirst();
    }

    private String describe(Rule rule) {
        return '"' + rule.getName() + "\" at " + file + ":" + line(rule);
    }

    private Diagnostic fault(Rule rule, String what) {
        return new Diagnostic(file, line(rule), 0, "the rule \"" + rule.getName() + "\" " + what, "");
    }

    private Diagnostic fault(KnowledgeBuilderError error) {
        int line = error.getLines() == null || error.getLines().length == 0 ? 0 : Math.max(0, error.getLines()[0]);
        String message =
                error.getMessage().replaceAll("\\S+\\.java \\(\\d+:\\d+\\) : |\\[ERR \\d+\\] Line \\d+:-?\\d+ ", "");
        return new Diagnostic(file, line, 0, message.replaceAll("\\s+", " ").strip(), "");
    }

    private int line(Rule rule) {
        Matcher head = Pattern.compile("(?m)^[ \\t]*rule\\s+[\"']?" + Pattern.quote(rule.getName()) + "[\"'\\s]")
                .matcher(text);
        return head.find() ? (int) text.substring(0, head.start() + 1).lines().count() : 0;
    }

    private final class OnSide implements Rewriter {
        private final List<Object> switchFacts;
        private final Set<Renumbering> stated;

        OnSide(List<Object> switchFacts, Set<Renumbering> stated) {
            this.switchFacts = switchFacts;
            this.stated = stated;
        }

        @Override
        public List<Output> rewrite(Arrival arrival, List<Output> outputs, Consumer<String> used) {
            Run run = fire(Stream.of(switchFacts, List.of(arrival), outputs)
                    .<Object>flatMap(List::stream)
                    .toList());
            if (run.facts().stream().anyMatch(fact -> fact instanceof Renumbering && !stated.contains(fact))) {
                throw new BadInput(
                        file,
                        "a Renumbering holds for all packets, so its rule cannot depend on an Output or the Arrival");
            }
            List<Output> left = run.facts().stream()
                    .filter(Output.class::isInstance)
                    .map(Output.class::cast)
                    .toList();
            if (!Set.copyOf(left).equals(Set.copyOf(outputs))) {
                run.fired().forEach(used);
            }
            return left;
        }

        @Override
        public Readings extend(Readings plain) {
            return new Readings() {
                @Override
                public boolean holds(int output, Match match) {
                    return plain.holds(output, match);
                }

                @Override
                public BigInteger value(int output, Bits bits) {
                    return plain.value(output, bits);
                }

                @Override
                public Match masked(String field, String value) {
                    try {
                        return parser.masked(field, value);
                    } catch (BadInput bad) {
                        throw new IllegalArgumentException(bad.faults().get(0).message());
                    }
                }
            };
        }

        @Override
        public boolean takesOutputsSingly() {
            return false;
        }

        @Override
        public Set<Slot> slots() {
            return QUOTED_NAME
                    .matcher(text)
                    .results()
                    .flatMap(name -> SiteFields.find(name.group(1)).stream())
                    .flatMap(bits -> bits.runs().stream())
                    .map(Bits.Run::slot)
                    .collect(Collectors.toSet());
        }
    }
}
