package flowproof.engine.equivalence.differential.generator;

import flowproof.engine.testing.Dice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Actions over a few values of a few fields, so that what one writes another reads. */
public final class RandomActions {
    /** The bit of a cookie that marks a learned flow. */
    public static final int LEARNED = 0x100;

    /** Lookups only go to higher tables. Groups look up the last, which calls no group, so nothing loops. */
    static final int LAST_TABLE = 3;

    private static final int LEARNED_TABLE = 8;

    /** A ruleset dwells on a few of these, so that they meet. */
    enum Feature {
        CONNTRACK,
        NAT,
        LEARN,
        GROUPS,
        CLONE,
        ACTION_SET,
        EXIT,
        TTL,
        VLAN,
        MPLS,
        LENGTH,
        CONTROLLER,
        QUEUE,
        STACK,
        CONJUNCTION,
        CHAIN,
        NEIGHBOURS
    }

    /** Where actions stand: the switch refuses those whose headers the match does not promise. */
    record Place(int table, List<String> match, int firstGroup) {
        boolean isIpv4() {
            return Stream.of("ip", "tcp", "udp", "icmp").anyMatch(match::contains);
        }
    }

    private final Dice dice;
    private final List<Feature> features;
    private final int groups;

    RandomActions(Dice dice, List<Feature> features, int groups) {
        this.dice = dice;
        this.features = features;
        this.groups = groups;
    }

    List<String> list(Place place, int most) {
        List<String> actions = new ArrayList<>();
        for (int count = dice.between(1, most); count > 0; count--) {
            actions.addAll(Lists.split(dice.oneIn(3) ? plain(place) : of(dice.among(features), place)));
        }
        return actions;
    }

    /** An ending that makes what came before visible. */
    List<String> ending(Place place) {
        if (place.table() < LAST_TABLE && dice.below(5) < (place.table() == 0 ? 3 : 2)) {
            return List.of(resubmit(place));
        }
        return dice.oneIn(3) ? List.of(reveal(), output()) : List.of(output());
    }

    /** What write_actions may hold. */
    String forTheSet(Place place) {
        String output = "output:" + dice.between(1, 5);
        return dice.any(
                output,
                write(place),
                write(place) + "," + output,
                group(place),
                resubmit(place),
                place.isIpv4() ? "dec_ttl," + output : output,
                "push_vlan:0x8100," + output);
    }

    private String of(Feature feature, Place place) {
        boolean ip = place.isIpv4();
        return switch (feature) {
            case CONNTRACK, CHAIN -> ip ? dice.oneIn(6) ? "ct_clear" : conntrack(place, false) : plain(place);
            case NAT -> ip ? dice.oneIn(4) ? writeIp(place) : conntrack(place, true) : plain(place);
            case LEARN ->
                dice.any(learn(place), learn(place), "resubmit(," + (LEARNED_TABLE + dice.any(0, 0, 1)) + ")");
            case GROUPS -> group(place);
            case CLONE ->
                Lists.call(
                        "clone",
                        Lists.concat(
                                dice.oneIn(4) ? List.of(plain(place)) : list(place, 1),
                                dice.oneIn(2) ? ending(place) : List.of()));
            case EXIT -> dice.oneIn(2) ? "exit" : resubmit(place);
            case TTL -> ip ? dice.any("dec_ttl", "dec_ttl", "dec_ttl", "mod_nw_ttl:1") : plain(place);
            case VLAN -> vlan(place);
            case MPLS -> mpls(place);
            case LENGTH -> "check_pkt_larger(" + dice.any(20, 64, 64, 1500) + ")->NXM_NX_REG0[0]";
            case CONTROLLER ->
                dice.any(
                        "controller",
                        "controller(userdata=01)",
                        "controller(userdata=02)",
                        "controller(pause)",
                        "controller(userdata=01,pause)");
            case QUEUE -> dice.any("set_queue:1", "set_queue:2", "pop_queue");
            case STACK ->
                dice.any("push:", "pop:") + dice.any("NXM_NX_REG0[0..3]", "NXM_NX_REG1[0..3]", "NXM_OF_ETH_SRC[0..3]");
            case NEIGHBOURS ->
                place.match().contains("icmp6")
                        ? dice.any(
                                "set_field:fe80::9->nd_target",
                                "set_field:1->icmpv6_code",
                                "set_field:0->icmpv6_code",
                                "set_field:136->icmpv6_type")
                        : write(place);
            case ACTION_SET, CONJUNCTION -> plain(place);
        };
    }

    private String plain(Place place) {
        return dice.any(output(), write(place), write(place), resubmit(place));
    }

    private String output() {
        return dice.oneIn(12) ? dice.any("in_port", "output:NXM_NX_REG2[0..2]") : "output:" + dice.between(1, 5);
    }

    private String resubmit(Place place) {
        if (place.table() >= LAST_TABLE) {
            return output();
        }
        return "resubmit(" + (dice.oneIn(12) ? "2" : "") + "," + laterTable(place) + ")";
    }

    private int laterTable(Place place) {
        return dice.any(place.table() + 1, dice.between(place.table() + 1, LAST_TABLE));
    }

    private String group(Place place) {
        return place.firstGroup() > groups ? output() : "group:" + dice.between(place.firstGroup(), groups);
    }

    private String write(Place place) {
        if (place.isIpv4() && dice.oneIn(3)) {
            return writeIp(place);
        }
        return dice.any(
                "set_field:" + dice.below(3) + "->reg0",
                "set_field:1->reg0",
                "set_field:1->reg1",
                "set_field:3->reg2",
                "set_field:1->metadata",
                "set_field:00:00:00:00:00:0" + dice.between(1, 3) + "->eth_dst",
                dice.any(
                        "load:" + dice.between(0, 2) + "->NXM_OF_IN_PORT[]",
                        "move:NXM_OF_ETH_SRC[0..3]->NXM_NX_REG0[0..3]",
                        "set_field:1->pkt_mark"));
    }

    private String writeIp(Place place) {
        if (place.match().contains("udp") && dice.oneIn(2)) {
            return "set_field:" + dice.any(80, 81) + "->udp_dst";
        }
        return dice.any(
                "set_field:10.0.0." + dice.any(1, 2, 9) + "->" + dice.any("ip_src", "ip_dst"),
                "set_field:10.0.0.2->ip_dst",
                "move:NXM_OF_IP_SRC[0..3]->NXM_NX_REG0[0..3]");
    }

    /** Copies something that only the pipeline can see into the frame. */
    private String reveal() {
        boolean tracks = features.contains(Feature.CONNTRACK) || features.contains(Feature.NAT);
        String field = tracks && !dice.oneIn(4)
                ? dice.any("CT_STATE", "CT_STATE", "CT_MARK", "CT_LABEL", "CT_ZONE")
                : dice.any("REG0", "REG0", "REG1", "PKT_MARK");
        return "move:NXM_NX_" + field + "[0..7]->NXM_OF_ETH_SRC[8..15]";
    }

    /** A translation has one address and at most one port, so that the switch has nothing to choose at random. */
    private String conntrack(Place place, boolean translates) {
        List<String> options = new ArrayList<>();
        boolean commits = dice.oneIn(2);
        if (commits) {
            options.add(dice.oneIn(10) ? "commit,force" : "commit");
        }
        if (place.table() < LAST_TABLE && !(commits ? dice.oneIn(2) : dice.oneIn(6))) {
            options.add("table=" + laterTable(place));
        }
        if (dice.oneIn(3)) {
            options.add("zone=" + dice.any("1", "1", "1", "NXM_NX_REG0[0..15]", "NXM_NX_CT_ZONE[]"));
        }
        if (translates) {
            options.add(
                    commits
                            ? dice.any("nat(src=10.0.0.9)", "nat(dst=10.0.0.9)", "nat(dst=10.0.0.2:81)", "nat")
                            : "nat");
        }
        if (commits && dice.oneIn(translates ? 4 : 2)) {
            options.add("exec("
                    + dice.any(
                            "set_field:1->ct_mark",
                            "set_field:2->ct_mark",
                            "set_field:2/2->ct_mark",
                            "set_field:0->ct_mark",
                            "set_field:1->ct_label",
                            "move:NXM_NX_REG0[]->NXM_NX_CT_MARK[]",
                            "move:NXM_NX_CT_MARK[0..3]->NXM_NX_CT_LABEL[0..3]")
                    + ")");
        }
        return Lists.call("ct", options);
    }

    /** Each kind of key has a priority that no other rule has, so learned flows never tie. */
    private String learn(Place place) {
        String key = dice.any(
                "priority=101,NXM_OF_ETH_DST[]=NXM_OF_ETH_SRC[]",
                "priority=103,NXM_OF_ETH_SRC[]",
                "priority=105,NXM_NX_REG0[]",
                place.isIpv4() ? "priority=107,eth_type=0x800,NXM_OF_IP_DST[]=NXM_OF_IP_SRC[]" : "priority=9");
        return "learn(table=" + dice.any(LEARNED_TABLE, LEARNED_TABLE, LEARNED_TABLE, LEARNED_TABLE + 1, LAST_TABLE)
                + ",cookie=" + (LEARNED + dice.below(2))
                + dice.any("", "", ",hard_timeout=300", ",idle_timeout=300")
                + dice.any("", "", "", ",limit=1", ",limit=2", ",limit=1,result_dst=NXM_NX_REG1[0]")
                + "," + key + ","
                + dice.any(
                        "output:NXM_OF_IN_PORT[]",
                        "load:1->NXM_NX_REG0[]",
                        "load:2->NXM_NX_REG0[]",
                        "load:NXM_OF_IN_PORT[0..3]->NXM_OF_ETH_SRC[16..19]")
                + ")";
    }

    private String vlan(Place place) {
        String retag = "set_field:" + (0x1000 + dice.any(5, 7)) + "->vlan_vid";
        String push = "push_vlan:" + dice.any("0x8100", "0x8100", "0x88a8");
        return place.match().contains("dl_vlan=5")
                ? dice.any("pop_vlan", "pop_vlan", retag, push, push + "," + retag)
                : dice.any(push, push + "," + retag, push + "," + output() + ",pop_vlan", "mod_vlan_vid:7");
    }

    private String mpls(Place place) {
        if (place.match().contains("mpls")) {
            return dice.any(
                    "pop_mpls:0x0800",
                    "pop_mpls:0x8847",
                    "dec_mpls_ttl",
                    "set_field:2->mpls_label",
                    "push_mpls:0x8847");
        }
        String push = "push_mpls:0x8847," + dice.any(output(), resubmit(place), "set_field:2->mpls_label");
        return place.isIpv4() ? push + ",pop_mpls:0x0800" : push;
    }
}
