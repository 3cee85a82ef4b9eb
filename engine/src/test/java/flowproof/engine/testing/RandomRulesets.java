package flowproof.engine.testing;

import flowproof.engine.openflow.Ruleset;
import flowproof.engine.openflow.syntax.FlowSyntax;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Seeded rulesets and packets over a few values of each field, so that rules overlap and packets hit them. */
public final class RandomRulesets {
    /** What the rulesets may use. */
    public enum Level {
        /** OpenFlow 1.3 that Open vSwitch takes. */
        PLAIN,
        /** Also what it lacks, and choices that a test cannot foresee. */
        FULL,
        /** As PLAIN, with Open vSwitch's extensions. */
        EXTENDED
    }

    private static final int TABLES = 4;

    private final Random random;
    private final Level level;

    public RandomRulesets(long seed, Level level) {
        random = new Random(seed * 0x9E3779B97F4A7C15L);
        this.level = level;
    }

    /** No two rules of a table have one priority, but for the parts of a conjunction. */
    public static Ruleset parse(List<String> lines) {
        return FlowSyntax.ruleset("random", String.join("\n", lines));
    }

    public List<String> ruleset() {
        List<String> lines = new ArrayList<>(List.of(group(1), group(2)));
        for (int table = 0; table < TABLES; table++) {
            for (int priority = 2 + random.nextInt(3); priority > 0; priority--) {
                lines.add(flow(table, 2 * priority));
            }
            if (level == Level.EXTENDED && random.nextInt(3) == 0) {
                String head = "table=" + table + ",priority=" + any("5", "7", "21");
                lines.add(head + ",ip,nw_src=10.0.0." + upTo(2) + " actions=conjunction(9,1/2)");
                lines.add(head + ",in_port=" + upTo(2) + " actions=conjunction(9,2/2)");
                lines.add(head + ",conj_id=9 actions=output:" + upTo(5));
            }
        }
        return lines;
    }

    /** The ruleset with one flow replaced or removed. */
    public List<String> changed(List<String> lines) {
        List<String> result = new ArrayList<>(lines);
        int at = 2 + random.nextInt(lines.size() - 2);
        String[] head = lines.get(at).split("[=, ]", -1);
        if (random.nextInt(4) == 0 || Integer.parseInt(head[3]) % 2 == 1) {
            result.remove(at);
        } else {
            result.set(at, flow(Integer.parseInt(head[1]), Integer.parseInt(head[3])));
        }
        return result;
    }

    public String packet() {
        String ip = ",nw_src=10.0.0." + upTo(2) + ",nw_dst=10.0." + upTo(2) + "." + upTo(2) + ",nw_ttl="
                + any("1", "2", "64", "64") + ",ip_dscp=" + any("0", "5");
        String tags = any("", "", ",dl_vlan=1", ",dl_vlan=2", ",dl_vlan=1,dl_vlan_pcp=3", ",dl_vlan=2,dl_vlan1=1");
        String payload = any(
                ",tcp" + ip + ",tp_src=9,tp_dst=80,tcp_flags=2",
                ",tcp" + ip + ",tp_src=9,tp_dst=81,tcp_flags=2",
                ",udp" + ip + ",udp_src=9,udp_dst=80",
                ",tcp" + ip + ",nw_frag=first,tp_src=9,tp_dst=80",
                ",icmp" + ip + ",icmp_type=8",
                ",tcp6,ipv6_src=::1,ipv6_dst=::" + upTo(2) + ",nw_ttl=9,tp_src=9,tp_dst=80,tcp_flags=2",
                ",arp,arp_op=1,arp_spa=10.0.0." + upTo(2),
                ",mpls,mpls_label=" + upTo(2) + ",mpls_bos=1,mpls_ttl=" + any("1", "9"));
        String rare = level == Level.FULL
                ? any(payload, payload, ",dl_type=0x88e7,pbb_isid=" + upTo(2) + ",pbb0_dl_type=0x806")
                : payload;
        return "in_port=" + upTo(3) + ",dl_src=" + mac() + ",dl_dst=" + mac() + tags + rare;
    }

    private String group(int id) {
        String type = level == Level.FULL ? any("all", "indirect", "ff", "select") : any("all", "indirect");
        StringBuilder text = new StringBuilder("group_id=" + id + ",type=" + type);
        for (int bucket = type.equals("indirect") ? 1 : upTo(3); bucket > 0; bucket--) {
            text.append(",bucket=")
                    .append(type.equals("ff") ? "watch_port:" + upTo(3) + "," : "")
                    .append("actions=");
            text.append(any(
                    "",
                    "set_field:" + mac() + "->eth_src,",
                    "push_vlan:0x8100,set_field:4098->vlan_vid,",
                    "pop_vlan,",
                    "dec_ttl,"));
            text.append(id == 2 && random.nextInt(3) == 0 ? "group:1" : "output:" + upTo(5));
        }
        return text.toString();
    }

    private String flow(int table, int priority) {
        String protocol = priority == 2 ? "" : any("", "", ",ip", ",ip", ",tcp", ",udp", ",arp", ",ipv6", ",mpls");
        String vlan = priority == 2
                ? ""
                : any("", "", "", ",dl_vlan=" + upTo(2), ",vlan_tci=0/0x1fff", ",vlan_tci=0x1000/0x1000");
        String match = protocol + vlan + (priority == 2 ? "" : fieldOf(protocol) + otherField(table));
        List<String> actions = new ArrayList<>();
        boolean tagged = vlan.contains("vlan=") || vlan.contains("0x1000/");
        boolean pushed = false;
        for (int count = random.nextInt(4); count > 0; count--) {
            String action = level == Level.EXTENDED && random.nextBoolean()
                    ? extension(table, protocol)
                    : action(protocol, tagged);
            if (action.startsWith("push_vlan") && pushed) {
                continue;
            }
            pushed |= action.startsWith("push_vlan");
            tagged = action.startsWith("push_vlan") || (tagged && !action.equals("pop_vlan"));
            protocol = action.startsWith("push_mpls") ? ",mpls" : action.startsWith("pop_mpls") ? "" : protocol;
            actions.add(action);
        }
        if (random.nextInt(8) == 0) {
            actions.add("clear_actions");
        }
        if (random.nextInt(3) == 0) {
            actions.add("write_actions("
                    + any(
                            "output:" + upTo(5),
                            "group:" + upTo(2),
                            "set_field:" + mac() + "->eth_dst",
                            "output:4,set_field:" + mac() + "->eth_src")
                    + ")");
        }
        if (random.nextInt(4) == 0) {
            actions.add("write_metadata:" + any("1/1", "2/3", "0/2"));
        }
        if (table + 1 < TABLES && random.nextInt(4) > 0) {
            actions.add("goto_table:" + (table + upTo(TABLES - 1 - table)));
        }
        return "table=" + table + ",priority=" + priority + match + " actions="
                + (actions.isEmpty() ? "drop" : String.join(",", actions));
    }

    private String fieldOf(String protocol) {
        return switch (protocol) {
            case ",ip" ->
                any(
                        "",
                        ",nw_src=10.0.0." + upTo(2),
                        ",nw_dst=10.0." + upTo(2) + ".0/24",
                        ",ip_dscp=5",
                        ",nw_dst=10.0.1.1");
            case ",tcp", ",udp" -> any("", ",tp_dst=80", ",tp_dst=80/0xfffe", ",tp_dst=0/0xff00");
            case ",arp" -> any("", ",arp_spa=10.0.0.1");
            case ",ipv6" -> any("", ",ipv6_dst=::1");
            case ",mpls" -> ",mpls_bos=1" + any("", ",mpls_label=" + upTo(2));
            default -> "";
        };
    }

    private String otherField(int table) {
        String plain = any(
                "",
                "",
                ",in_port=" + upTo(3),
                ",dl_dst=" + mac(),
                ",dl_src=" + mac(),
                table > 0 ? ",metadata=" + any("1/1", "2/2", "0") : "");
        return level == Level.EXTENDED && table > 0
                ? any(plain, plain, ",reg0=" + any("2", "0", "1/1"), ",ct_state=" + any("+trk+new", "+est", "-trk"))
                : plain;
    }

    private String action(String protocol, boolean tagged) {
        List<String> choices = new ArrayList<>(List.of(
                "output:" + upTo(5),
                "output:" + upTo(5),
                "IN_PORT",
                "group:" + upTo(2),
                "CONTROLLER:128",
                "set_field:" + mac() + "->eth_dst",
                "push_vlan:0x8100",
                "set_queue:" + upTo(2)));
        if (tagged) {
            choices.addAll(List.of(
                    "pop_vlan", "pop_vlan", "set_field:" + (4096 + upTo(2)) + "->vlan_vid", "set_field:3->vlan_pcp"));
        }
        if (List.of(",ip", ",tcp", ",udp").contains(protocol)) {
            choices.addAll(List.of(
                    "dec_ttl",
                    "dec_ttl",
                    "set_field:10.0.1.1->ip_dst",
                    "set_field:5->ip_dscp",
                    "mod_nw_ttl:2",
                    "push_mpls:0x8847"));
        }
        if (protocol.equals(",tcp")) {
            choices.add("set_field:80->tcp_dst");
        }
        if (protocol.equals(",mpls")) {
            choices.addAll(List.of("dec_mpls_ttl", "set_field:2->mpls_label", "set_mpls_ttl:9", "push_mpls:0x8847"));
        }
        if (level == Level.FULL) {
            choices.addAll(List.of(
                    "push_pbb:0x88e7", "pop_pbb", "pop_mpls:0x0800", "copy_ttl_in", "set_field:1->pbb_isid", "FLOOD"));
        }
        return choices.get(random.nextInt(choices.size()));
    }

    private String extension(int table, String protocol) {
        String later = Integer.toString(table + upTo(TABLES - table));
        List<String> choices = new ArrayList<>(List.of(
                "resubmit(," + later + ")",
                "resubmit(," + later + ")",
                "resubmit(" + upTo(3) + "," + later + ")",
                "load:" + upTo(3) + "->NXM_NX_REG0[0..7]",
                "set_field:1/1->reg0",
                "output:NXM_NX_REG0[0..15]",
                "move:NXM_OF_ETH_SRC[]->NXM_OF_ETH_DST[]",
                "move:NXM_OF_ETH_SRC[0..3]->NXM_NX_XXREG0[96..99]",
                "push:NXM_OF_ETH_DST[]",
                "pop:NXM_OF_ETH_SRC[]",
                "load:0->NXM_OF_IN_PORT[]",
                "enqueue:" + upTo(5) + ":1,pop_queue",
                "note:01",
                "clone(mod_dl_src:" + mac() + "," + any("output:5", "resubmit(," + later + ")", "exit") + ")",
                any(
                        "exit",
                        "resubmit(,0)",
                        "ct_clear",
                        "learn(table=9,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[],output:NXM_OF_IN_PORT[])")));
        if (List.of(",ip", ",tcp", ",udp").contains(protocol)) {
            choices.addAll(List.of(
                    "ct(table=" + later + ",zone=" + upTo(2) + ")",
                    "ct(table=" + later + ",zone=1)",
                    "ct(commit,zone=3)",
                    "ct(commit,zone=4," + any("", "table=" + later + ",") + "nat(dst=10.0.2.2))",
                    "mod_nw_src:10.0.0.2"));
        }
        return choices.get(random.nextInt(choices.size()));
    }

    private String mac() {
        return "02:00:00:00:00:0" + upTo(3);
    }

    private int upTo(int last) {
        return 1 + random.nextInt(last);
    }

    private String any(String... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
