package flowproof.formats.openflow.text;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognises output that is mistaken for a dump of OpenFlow rules, and names the command that gives the right one. */
final class OtherDumps {
    private static final String DUMP = "ovs-ofctl -O OpenFlow13 dump-flows BRIDGE";

    private record Kind(Pattern sign, String message) {
        Kind(String sign, String name, String advice) {
            this(Pattern.compile(sign), "this is " + name + "; " + advice);
        }

        Kind(String sign, String name) {
            this(sign, name, "the OpenFlow rules come from " + DUMP);
        }
    }

    /** These hold rules of some kind, so they are not skipped even beside a dump. */
    private static final List<Kind> RULES = List.of(
            new Kind(
                    "^ufid:|\\b(recirc_id|in_port|eth_type)\\(.*\\bactions:|^recirc_id\\(",
                    "a datapath flow, from the cache that dpctl/dump-flows prints"),
            new Kind(
                    "^Flow: \\S*in_port=|^bridge\\(\"|^(Final flow|Megaflow|Datapath actions): |^\\d+\\. .*\\bpriority \\d+",
                    "the output of ofproto/trace, which shows only the rules that one packet met"),
            new Kind(
                    "^Datapath: .*Pipeline: |\\bmatch=\\(.*\\baction=\\(",
                    "a logical flow of OVN, from ovn-sbctl lflow-list",
                    "on a chassis, run ovs-ofctl -O OpenFlow15 dump-flows br-int"),
            new Kind(
                    "^(ingress|egress)\\(dp=\"",
                    "the output of ovn-trace",
                    "on a chassis, run ovs-ofctl -O OpenFlow15 dump-flows br-int"),
            new Kind(
                    "^(OFPT|NXT)_(FLOW_MOD|GROUP_MOD|PACKET_IN|PACKET_OUT|FLOW_REMOVED)|\\|vconn\\|DBG\\||^event=(ADDED|DELETED|MODIFIED|INITIAL)",
                    "a log of OpenFlow messages, which tells changes and no ruleset"),
            new Kind(
                    "^@@ -\\d|^\\d+(,\\d+)?[acd]\\d+(,\\d+)?$|^[+<]\\s*(cookie|table|priority)=",
                    "a diff",
                    "give the two dumps themselves"),
            new Kind("^OFPST_GROUP reply", "the statistics of groups", "their buckets come from ovs-ofctl dump-groups"),
            new Kind("^OFPST_METER reply", "the statistics of meters", "their bands come from ovs-ofctl dump-meters"),
            new Kind("^OFPST_PORT reply", "the statistics of ports", "their names come from ovs-ofctl show"),
            new Kind("^(OFPST|NXST)_(TABLE|AGGREGATE|QUEUE|DESC)\\w* reply", "a reply with statistics, and no rules"));

    private static final List<Kind> OTHERS = List.of(
            new Kind(
                    "^\\*(filter|nat|mangle|raw)$|^-[APN] [A-Z][\\w-]* |^Chain \\S+ \\((policy|\\d+ ref)",
                    "a ruleset of iptables, which is not read"),
            new Kind("^table (ip6?|inet|bridge|netdev|arp) \\S+ \\{", "a ruleset of nftables, which is not read"),
            new Kind(
                    "^filter (parent|protocol|ingress|egress) .*\\bpref \\d",
                    "a list of tc filters, which is not read"),
            new Kind(
                    "^(Port|Interface) \"?[\\w.-]+\"?$|^ovs_version: ", "the configuration that ovs-vsctl show prints"),
            new Kind(
                    "^(switch|router) \\p{XDigit}{8}-|^Chassis \\S+$",
                    "the configuration that ovn-nbctl or ovn-sbctl shows"),
            new Kind("^port +VLAN +MAC +Age", "the learned addresses that fdb/show prints"),
            new Kind("^\\w+,orig=\\(src=", "a list of connections, from dump-conntrack"),
            new Kind("^(system|netdev)@[\\w-]+:", "a datapath's ports, from dpctl/show"),
            new Kind(
                    "^#include <\\w+\\.p4>|^(control|parser) \\w+ ?\\(",
                    "P4 source",
                    "compile it with p4c, and give the JSON to map"),
            new Kind("^def \\w+\\(.*\\):", "a program", "compile turns a routing program into flows"),
            new Kind("^(?i)<(!doctype|html|\\?xml)", "HTML or XML, such as a web server's error page"),
            new Kind("^\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\S+ ?\\|| (INFO|DEBUG) |^loading app ", "a log"));

    private OtherDumps() {}

    /** Why a line spoils any file that holds it. */
    static Optional<String> rule(String line) {
        return find(RULES, line);
    }

    /** What a file with this line is, if it has no rules. */
    static Optional<String> other(String line) {
        return find(OTHERS, line);
    }

    private static Optional<String> find(List<Kind> kinds, String line) {
        String start = line.substring(0, Math.min(line.length(), PastedDump.LONGEST_PROSE));
        return kinds.stream()
                .filter(kind -> kind.sign().matcher(start).find())
                .map(Kind::message)
                .findFirst();
    }
}
