package flowproof.engine.equivalence.differential.bench;

import flowproof.engine.equivalence.differential.bench.ObservedBehaviour.Aspect;
import flowproof.engine.equivalence.differential.generator.RandomActions;
import flowproof.engine.equivalence.differential.generator.TextRuleset;
import flowproof.engine.testing.Appctl;
import flowproof.engine.testing.OpenVSwitch;
import flowproof.engine.testing.UnixSocket;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs traffic through rulesets on one real switch, which forgets everything between runs. */
public final class SwitchBench implements AutoCloseable {
    private static final int MOST_RESUMES = 8;

    /** The switch would not take a ruleset, or died of it. */
    public static final class NoResult extends Exception {
        private static final long serialVersionUID = 1;

        private final boolean crashed;

        NoResult(String message, boolean crashed) {
            super(message);
            this.crashed = crashed;
        }

        public boolean crashed() {
            return crashed;
        }
    }

    /** What was seen, and the traffic with the replies that were made up on the way. */
    public record Run(TestTraffic traffic, ObservedBehaviour seen) {}

    private final OpenVSwitch ovs;
    private UnixSocket control;
    private UnixSocket management;
    private Appctl appctl;
    private MinimalController controller;

    public SwitchBench(Path folder) throws IOException {
        ovs = new OpenVSwitch(folder);
        // Without cached flows every packet meets the rules as they are: a cache is updated by a thread of its own.
        ovs.configure("flow-limit", "0");
        connect();
    }

    private void connect() throws IOException {
        control = new UnixSocket(ovs.controlSocket());
        management = new UnixSocket(ovs.managementSocket());
        appctl = new Appctl(control);
        controller = new MinimalController(management);
        // The configured limit only takes hold at the next revalidation.
        appctl.call("upcall/set-flow-limit", "0");
        // A long run would fill the disk with warnings, but the words of a failed assertion are wanted.
        appctl.call("vlog/set", "file:emer", "syslog:off");
    }

    /** The packet of a counterexample, if this switch has its port. */
    public Optional<IncomingFrame> arrival(String packet) throws IOException {
        Matcher port = Pattern.compile("in_port=(\\d+)").matcher(packet);
        return port.find() && ovs.hasPort(Long.parseLong(port.group(1)))
                ? Optional.of(new IncomingFrame(Integer.parseInt(port.group(1)), ovs.compose(packet), packet, 0))
                : Optional.empty();
    }

    public Run run(TextRuleset rules, TestTraffic traffic) throws IOException, NoResult {
        try {
            load(rules);
            ObservedBehaviour seen = new ObservedBehaviour();
            List<IncomingFrame> sent = new ArrayList<>();
            for (IncomingFrame first : traffic.arrivals()) {
                for (Optional<IncomingFrame> next = Optional.of(first); next.isPresent(); ) {
                    sent.add(next.get().unanswered());
                    next = next.get().reply(send(next.get(), "#" + sent.size(), traffic.resumes(), seen));
                }
            }
            seen.add(Aspect.CONNECTIONS, appctl.call("dpctl/dump-conntrack").lines());
            if (rules.toString().contains("learn(")) {
                seen.add(Aspect.LEARNED_FLOWS, learnedFlows());
            }
            return new Run(new TestTraffic(sent, traffic.resumes()), seen);
        } catch (IOException failed) {
            throw recover(failed);
        }
    }

    private void load(TextRuleset rules) throws IOException {
        controller.deleteFlowsAndGroups();
        appctl.call("dpctl/flush-conntrack");
        String bundle = rules.lines().stream()
                .map(line -> (line.startsWith("group_id") ? "group add " : "flow add ") + line + "\n")
                .collect(Collectors.joining());
        ovs.ofctl(bundle, "--no-names", "--timeout=20", "bundle", "br0", "-");
        controller.await();
        ovs.newFrames();
    }

    private List<OpenVSwitch.Sent> send(IncomingFrame arrival, String label, boolean resumes, ObservedBehaviour seen)
            throws IOException {
        appctl.call("netdev-dummy/receive", "p" + arrival.port(), HexFormat.of().formatHex(arrival.frame()));
        List<PacketIn> heard = new ArrayList<>(controller.await());
        heard.sort(Comparator.comparing(PacketIn::text));
        for (int i = 0; resumes && i < Math.min(heard.size(), MOST_RESUMES); i++) {
            if (heard.get(i).paused()) {
                controller.resume(heard.get(i));
                heard.addAll(controller.await());
                // The packet-ins that it causes are sent in the next turn, which a call on the other socket waits for.
                appctl.call("version");
                heard.addAll(controller.await());
            }
        }
        List<OpenVSwitch.Sent> left = ovs.newFrames();
        seen.add(
                Aspect.FRAMES,
                left.stream()
                        .map(out -> label + " port " + out.port() + " "
                                + HexFormat.of().formatHex(out.frame())));
        seen.add(Aspect.PACKET_INS, heard.stream().map(in -> label + " packet-in " + in.text()));
        return left;
    }

    private Stream<String> learnedFlows() throws IOException {
        String filter = "cookie=" + RandomActions.LEARNED + "/" + RandomActions.LEARNED;
        return ovs.ofctl("", "--no-names", "--no-stats", "--timeout=20", "dump-flows", "br0", filter)
                .lines()
                .map(line -> "learned" + line.replaceAll(" (cookie|table)=\\w+,", ""));
    }

    private NoResult recover(IOException failed) throws IOException {
        try {
            controller.await();
            return new NoResult(failed.getMessage(), false);
        } catch (IOException dead) {
            disconnect();
            ovs.kill();
            String lastWords = ovs.revive().orElseThrow(() -> failed);
            connect();
            return new NoResult(lastWords, true);
        }
    }

    private void disconnect() throws IOException {
        control.close();
        management.close();
    }

    @Override
    public void close() throws IOException {
        disconnect();
        ovs.close();
    }
}
