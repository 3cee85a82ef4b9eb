package flowproof.cli.jobs;

import flowproof.api.Dataplane;
import flowproof.api.Flowproof;
import flowproof.api.TraceAnswer;
import flowproof.cli.common.CommonOptions;
import flowproof.cli.common.Console;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code trace RULESET PACKET}. */
@Command(
        description = "What happens to one packet, rule by rule?",
        sortOptions = false,
        footer = {
            "",
            "Exit status: 0, or 3 if the result hangs on a tie, on an action with no model or on a quirk of Open vSwitch.",
            "",
            "Examples:",
            "  flowproof trace br0.flows in_port=1,tcp,nw_dst=10.0.0.2,tp_dst=80,nw_ttl=64 --reply",
            "  flowproof trace br0.flows in_port=1 capture.pcap --nth 3",
            "  flowproof trace sosreport.tar.xz in_port=tap1,arp,dl_dst=ff:ff:ff:ff:ff:ff",
            "  flowproof trace routes.txt 10.0.0.2"
        })
public final class TraceCommand implements Callable<Integer> {
    private final Console console;

    @Parameters(
            index = "0",
            paramLabel = "RULESET|HOST",
            description = "Flows from ovs-ofctl, Ryu or ONOS, or routes; - is standard input. " + RulesetOptions.HOST)
    String file = "";

    @Parameters(
            index = "1",
            paramLabel = "PACKET",
            description = "In flow syntax. Fields that it does not name are 0. For routes, an address.")
    String packetText = "";

    @Parameters(
            index = "2",
            arity = "0..1",
            paramLabel = "FRAME",
            description = "The packet's headers, as hex digits or a pcap file. PACKET then needs only in_port.")
    String frame = "";

    @Option(names = "--nth", paramLabel = "N", description = "Which packet of the pcap file (default: 1).")
    int nth = 1;

    @Option(names = "--down", paramLabel = "PORT", description = "A port that is dead. Repeatable.")
    List<String> down = new ArrayList<>();

    @Option(
            names = "--ct",
            paramLabel = "MATCH",
            description = "What conntrack returns, such as ct_state=trk|est,ct_mark=1 (default: a new connection).")
    String connection = "";

    @Option(
            names = "--ct-next",
            paramLabel = "FLAGS",
            description = "The ct_state of the next lookup that goes on to a table, such as trk,est. Repeatable.")
    List<String> nextStates = new ArrayList<>();

    @Option(
            names = "--reply",
            description =
                    "Then trace the receiver's answer, through the connections and learned flows that the packet left.")
    boolean withReply;

    @Mixin
    RulesetOptions rulesets = new RulesetOptions();

    @Mixin
    CommonOptions common = new CommonOptions();

    public TraceCommand(Console console) {
        this.console = console;
    }

    @Override
    public Integer call() {
        Flowproof flowproof = common.flowproof(console).withDialect(rulesets.dialect);
        Dataplane dataplane = rulesets.read(flowproof, file);
        if (dataplane.isRoutes()) {
            return common.print(flowproof.route(dataplane, packetText).ask(), console);
        }
        TraceAnswer.Question question =
                flowproof.trace(dataplane, packetText).frame(frame, nth).ct(connection);
        down.forEach(question::down);
        nextStates.forEach(question::ctNext);
        return common.print((withReply ? question.reply() : question).ask(), console);
    }
}
