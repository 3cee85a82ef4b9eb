package flowproof.engine.equivalence;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.engine.datalog.Theory;
import flowproof.engine.delivery.comparison.FirstPackets;
import flowproof.engine.host.Host;
import flowproof.engine.interpreter.Interpreter;
import flowproof.engine.interpreter.SwitchState;
import flowproof.engine.openflow.Bits;
import flowproof.engine.openflow.Dialect;
import flowproof.engine.openflow.Fields;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Packet;
import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.Slots;
import flowproof.engine.openflow.syntax.FlowSyntax;
import flowproof.engine.openflow.syntax.MatchParser;
import flowproof.engine.pipeline.Pipeline;
import flowproof.engine.site.DatalogRules;
import flowproof.engine.site.SiteRules;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Random pairs of rulesets under a site's rule, against the plain interpreter with that rule applied by hand. A proof must
 * hold for every packet of a small universe, and a difference for its own packet. {@code -Dflowproof.pairs} makes a long run.
 */
class SiteRulesAgreeWithInterpreterTest {
    private static final int PAIRS = Integer.getInteger("flowproof.pairs", 16);
    private static final Bits DSCP = Fields.get("ip_dscp").bits();
    private static final Bits TAGS = Bits.of(Slots.VLANS.stream()
            .flatMap(tag -> Stream.of(tag.tci(), tag.tpid()))
            .toList());
    private static final Match TO_TEN = FlowSyntax.match("ip,nw_dst=10.0.0.0/8");
    private static final List<Packet> UNIVERSE = universe();

    private static final List<String> MATCHES = List.of(
            "ip",
            "ip,nw_dst=10.0.0.0/8",
            "ip,nw_dst=10.1.0.0/16",
            "ip,nw_dst=10.1.0.0/24",
            "ip,nw_dst=11.0.0.0/8",
            "ip,in_port=1",
            "ip,in_port=3",
            "ip,dl_vlan=5",
            "ip,reg0=0xa010001",
            "ip,reg1=1");
    private static final List<String> ACTIONS = List.of(
            "output:1",
            "output:1",
            "output:2",
            "output:48",
            "in_port",
            "mod_nw_tos:32",
            "mod_vlan_vid:5",
            "mod_nw_dst:11.0.0.1",
            "mod_nw_dst:10.1.0.1",
            "mod_dl_dst:02:00:00:00:00:01,output:1",
            "mod_dl_dst:02:00:00:00:00:02,output:2",
            "move:NXM_OF_IP_DST[]->NXM_NX_REG0[]",
            "move:NXM_OF_IN_PORT[]->NXM_NX_REG1[0..15]",
            "push:NXM_OF_IN_PORT[],load:0->NXM_OF_IN_PORT[],output:1,pop:NXM_OF_IN_PORT[]");

    /** A frame as the rule leaves it. */
    private record Frame(long port, Packet headers) {}

    /** A rule, an edit of the kind that it is about, and what it means. */
    enum Example {
        DSCP_ON_THE_UPLINK(
                "excused(x, y, \"ip_dscp\") :- arrives(\"ip,nw_dst=10.0.0.0/8\"), leaves_on(x, \"1\"), leaves_on(y, \"1\").",
                "output:1",
                "clone(mod_nw_tos:64,output:1)") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                return Stream.of(
                        frame.port() == 1 && TO_TEN.matches(arrival)
                                ? new Frame(1, frame.headers().with(DSCP, BigInteger.ZERO))
                                : frame);
            }
        },
        NEXT_HOPS("""
                .decl hop(x: number)
                hop(x) :- (p = "1" ; p = "2"), leaves_on(x, p), carries(x, cat("dl_dst=02:00:00:00:00:0", p)).
                excused(x, y, "port"), excused(x, y, "dl_dst") :- hop(x), hop(y).
                """, "mod_dl_dst:02:00:00:00:00:01,output:1", "mod_dl_dst:02:00:00:00:00:02,output:2") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                boolean isHop =
                        frame.port() <= 2 && frame.headers().number(Slots.ETH_DST) == 0x020000000000L + frame.port();
                return Stream.of(isHop ? new Frame(-1, frame.headers().with(Slots.ETH_DST, 0)) : frame);
            }
        },
        MIRROR_VLAN(
                "excused(x, y, \"vlan\") :- leaves_on(x, \"48\"), leaves_on(y, \"48\").",
                "output:48",
                "clone(mod_vlan_vid:9,output:48)") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                return Stream.of(
                        frame.port() == 48 ? new Frame(48, frame.headers().with(TAGS, BigInteger.ZERO)) : frame);
            }
        },
        UNMARKED_MIRROR_COPIES(
                "ignored(x) :- leaves_on(x, \"48\"), !carries(x, \"ip,nw_tos=32\").",
                "output:1",
                "output:1,output:48") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                return Stream.of(frame)
                        .filter(own ->
                                own.port() != 48 || own.headers().get(DSCP).intValue() == 8);
            }
        },
        AGGREGATE("same_port(\"1\", \"2\").", "output:2", "output:1") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                boolean turnsBack = frame.port() + arrival.number(Slots.IN_PORT) == 3;
                return turnsBack
                        ? Stream.empty()
                        : Stream.of(frame.port() == 2 ? new Frame(1, frame.headers()) : frame);
            }
        },
        TRAFFIC("ignored_traffic(\"ip,nw_dst=10.0.0.0/8\").", "10.1.0.0/16", "10.2.0.0/16") {
            @Override
            Stream<Frame> seen(Packet arrival, Frame frame) {
                return Stream.of(frame).filter(unused -> !TO_TEN.matches(arrival));
            }
        },
        SUBNET(
                "renumbered(\"nw_dst\", \"10.1.0.0/24\", \"11.0.0.0/24\").",
                "dst(.)10.1.0.([01])(?!/16)",
                "dst$111.0.0.$2") {
            @Override
            Packet translated(Packet packet) {
                long address = packet.number(Slots.IPV4_DST);
                boolean moves = address >> 8 == 0x0a0100 || address >> 8 == 0x0b0000;
                return packet.with(Slots.IPV4_DST, moves ? address ^ 0x01010000 : address);
            }
        },
        PORTS("renumbered(\"in_port\", \"1\", \"4\").", "(in_port=|output:)1", "$14") {
            @Override
            Packet translated(Packet packet) {
                long port = packet.number(Slots.IN_PORT);
                return packet.with(Slots.IN_PORT, port == 1 || port == 4 ? 5 - port : port);
            }
        };

        private final String rule;
        private final String before;
        private final String after;

        Example(String rule, String before, String after) {
            this.rule = rule;
            this.before = before;
            this.after = after;
        }

        Stream<Frame> seen(Packet arrival, Frame frame) {
            return Stream.of(frame);
        }

        /** Between the first side's numbers and the second's, either way. */
        Packet translated(Packet packet) {
            return packet;
        }
    }

    @ParameterizedTest
    @EnumSource
    void eachMethodAgreesWithTheRuleAppliedByHand(Example example) {
        SiteRules rules = new DatalogRules(
                List.of("site.dl"), (from, name) -> Optional.of(Map.entry(name, example.rule)), new MatchParser());
        Random random = new Random(example.name().hashCode());
        Set<Class<?>> verdicts = new HashSet<>();
        int excused = 0;
        for (int pair = 0; pair < PAIRS; pair++) {
            List<String> flows = IntStream.range(0, 4)
                    .mapToObj(number -> flow(number, random))
                    .toList();
            String first = String.join("\n", flows);
            String second = flows.stream()
                    .map(flow -> random.nextInt(8) == 0 ? flow : flow.replaceAll(example.before, example.after))
                    .map(flow ->
                            random.nextInt(8) == 0 ? flow + "," + ACTIONS.get(random.nextInt(ACTIONS.size())) : flow)
                    .collect(Collectors.joining("\n"));
            Ruleset a = FlowSyntax.ruleset("a", first);
            Ruleset b = FlowSyntax.ruleset("b", second);
            List<Pipeline> plain = List.of(Pipeline.of(a, Dialect.OVS), Pipeline.of(b, Dialect.OVS));
            boolean agree = UNIVERSE.stream().allMatch(packet -> agree(example, plain, packet));
            Verdict whole = OneMethod.wholeRun(a, b, rules);
            assertThat(whole).as("%s%nagainst%n%s", first, second).isNotInstanceOf(Verdict.Undecided.class);
            // These rulesets have no state, so first packets are all packets. They take longest.
            if (pair % 4 == 0) {
                FirstPackets.Result delivered = FirstPackets.compare(
                        Host.of(a), Host.of(b), Match.ANY, Dialect.OVS, List.of(rules), Theory.embedded(), stage -> {});
                assertThat(delivered.verdict())
                        .as("%s%nagainst%n%s%n%s", first, second, delivered.reasons())
                        .isEqualTo(whole instanceof Verdict.Equivalent ? "equivalent" : "different");
            }
            for (Verdict verdict : List.of(whole, OneMethod.backward(a, b, rules))) {
                verdicts.add(verdict.getClass());
                if (verdict instanceof Verdict.Different different) {
                    Packet witness =
                            FlowSyntax.packet(different.differences().get(0).packet());
                    assertThat(agree(example, plain, witness))
                            .as("%s in%n%s%nagainst%n%s", witness, first, second)
                            .isFalse();
                } else if (verdict instanceof Verdict.Equivalent) {
                    assertThat(agree).as("%s%nagainst%n%s", first, second).isTrue();
                    excused += first.equals(second) ? 0 : 1;
                }
            }
        }
        assertThat(verdicts).contains(Verdict.Different.class);
        assertThat(excused).isPositive();
    }

    private static boolean agree(Example example, List<Pipeline> sides, Packet packet) {
        return outcome(example, sides.get(0), packet, UnaryOperator.identity())
                .equals(outcome(example, sides.get(1), packet, example::translated));
    }

    private static Map<Frame, Long> outcome(
            Example example, Pipeline side, Packet packet, UnaryOperator<Packet> translated) {
        return Interpreter.run(side, translated.apply(packet), SwitchState.FRESH).effects().stream()
                .map(effect -> translated.apply(
                        effect.cargo().with(Slots.IN_PORT, effect.port().orElseThrow())))
                .map(leaving -> new Frame(leaving.number(Slots.IN_PORT), leaving.with(Slots.IN_PORT, 0)))
                .flatMap(frame -> example.seen(packet, frame))
                .collect(Collectors.groupingBy(frame -> frame, Collectors.counting()));
    }

    /** The first two flows are in table 0, and may look up table 1. */
    private static String flow(int number, Random random) {
        List<String> actions = new ArrayList<>();
        for (int count = 1 + random.nextInt(2); count > 0; count--) {
            actions.add(ACTIONS.get(random.nextInt(ACTIONS.size())));
        }
        if (number < 2 && random.nextBoolean()) {
            actions.add(random.nextInt(actions.size() + 1), "resubmit(,1)");
        }
        return "table=" + number / 2 + ",priority=" + number + "," + MATCHES.get(random.nextInt(MATCHES.size()))
                + " actions=" + String.join(",", actions);
    }

    private static List<Packet> universe() {
        List<String> packets = List.of("udp,nw_ttl=64");
        for (List<String> choices : List.of(
                List.of(",in_port=1", ",in_port=2", ",in_port=3", ",in_port=4"),
                List.of(
                        ",nw_dst=10.1.0.1",
                        ",nw_dst=10.1.9.9",
                        ",nw_dst=10.2.0.1",
                        ",nw_dst=11.0.0.1",
                        ",nw_dst=11.9.9.9",
                        ",nw_dst=12.0.0.1"),
                List.of("", ",nw_tos=32"),
                List.of("", ",dl_vlan=5"),
                List.of("", ",dl_dst=02:00:00:00:00:01"))) {
            packets = packets.stream()
                    .flatMap(packet -> choices.stream().map(packet::concat))
                    .toList();
        }
        return packets.stream().map(FlowSyntax::packet).toList();
    }
}
