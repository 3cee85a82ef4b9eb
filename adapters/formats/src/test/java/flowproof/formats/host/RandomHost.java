package flowproof.formats.host;

import flowproof.engine.testing.Dice;
import flowproof.engine.testing.RandomRulesets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * One to three bridges in a row or a ring. The switch's ports p1 to p8 are dealt out among them, and patch ports have
 * the numbers 4 and 5.
 *
 * @param settings the arguments of ovs-vsctl that make it
 * @param rules the flows and groups of each bridge
 */
record RandomHost(String settings, Map<String, List<String>> rules) {
    static final List<String> BRIDGES = List.of("br0", "br1", "br2");
    private static final int PORTS = 8;

    /** A bridge with a random pipeline, whose ports all have their own numbers. */
    private static RandomHost lone(List<String> rules) {
        StringBuilder settings = new StringBuilder(bridge("br0"));
        IntStream.rangeClosed(1, PORTS).forEach(port -> settings.append(port("br0", port, port, "")));
        return new RandomHost(settings.toString(), Map.of("br0", rules));
    }

    static RandomHost ofEitherKind(long seed) {
        return seed % 2 == 0 ? of(seed) : lone(new RandomRulesets(seed, RandomRulesets.Level.EXTENDED).ruleset());
    }

    RandomHost withoutAFlow(Dice dice) {
        String bridge = dice.among(List.copyOf(rules.keySet()));
        List<String> lines = new ArrayList<>(rules.get(bridge));
        lines.remove(dice.among(
                lines.stream().filter(line -> !line.startsWith("group_id")).toList()));
        Map<String, List<String>> fewer = new TreeMap<>(rules);
        fewer.put(bridge, lines);
        return new RandomHost(settings, fewer);
    }

    static RandomHost of(long seed) {
        Dice dice = new Dice(seed);
        int count = dice.between(2, 3);
        boolean onlySwitches = dice.oneIn(2);
        StringBuilder settings = new StringBuilder();
        Map<String, List<String>> rules = new TreeMap<>();
        for (int index = 0; index < count; index++) {
            String name = BRIDGES.get(index);
            // Where rules rewrite addresses, NORMAL could learn a packet's destination from the packet itself.
            settings.append(bridge(name)).append(onlySwitches ? "" : " flood_vlans=0-4095");
            for (int own = 1; own <= 3 && 3 * index + own <= PORTS; own++) {
                settings.append(port(name, 3 * index + own, own, vlans(dice)));
            }
            rules.put(
                    name,
                    onlySwitches || dice.oneIn(3)
                            ? switching(dice)
                            : new RandomRulesets(4 * seed + index, RandomRulesets.Level.EXTENDED).ruleset());
        }
        int links = dice.oneIn(8) ? count : count - 1;
        for (int index = 0; index < links; index++) {
            String from = BRIDGES.get(index);
            String to = BRIDGES.get((index + 1) % count);
            settings.append(patch(from, from + "-next", 5, to + "-back", dice));
            settings.append(patch(to, to + "-back", 4, dice.oneIn(20) ? "nobody" : from + "-next", dice));
        }
        return new RandomHost(settings.toString(), rules);
    }

    /** Sources are no destinations, so that a switch which has just started floods them all. */
    static String packet(Dice dice) {
        return "dl_src=02:00:00:00:00:0" + dice.between(1, 2) + ",dl_dst="
                + dice.any(
                        "02:00:00:00:00:03",
                        "02:00:00:00:00:03",
                        "ff:ff:ff:ff:ff:ff",
                        "02:00:00:00:00:04",
                        dice.any("01:80:c2:00:00:0e", "01:00:0c:cc:cc:cd", "01:80:c2:00:00:10"))
                + dice.any(
                        "",
                        "",
                        "",
                        ",dl_vlan=1",
                        ",dl_vlan=2",
                        ",dl_vlan=3,dl_vlan_pcp=3",
                        dice.any(
                                ",dl_vlan=0",
                                ",dl_vlan=0,dl_vlan_pcp=3",
                                ",dl_vlan=2,dl_vlan1=1",
                                ",dl_vlan=0,dl_vlan_pcp=1,dl_vlan1=2"))
                + dice.any(
                        ",arp,arp_op=1,arp_spa=10.0.0.1",
                        ",udp,udp_src=9,udp_dst=80" + addresses(dice),
                        ",tcp,tp_src=9,tcp_flags=2,tp_dst=" + dice.between(80, 81) + addresses(dice));
    }

    private static String addresses(Dice dice) {
        return ",nw_src=10.0.0." + dice.between(1, 2) + ",nw_dst=10.0." + dice.between(1, 2) + ".1,nw_ttl="
                + dice.any(1, 2, 64, 64);
    }

    private static String bridge(String name) {
        return " -- add-br " + name + " -- set bridge " + name + " datapath_type=dummy fail_mode=secure";
    }

    private static String port(String bridge, int port, int own, String vlans) {
        return " -- add-port " + bridge + " p" + port + vlans + " -- set interface p" + port
                + " type=dummy ofport_request=" + own + " options:tx_pcap=FOLDER/p" + port;
    }

    private static String patch(String bridge, String name, int own, String peer, Dice dice) {
        return " -- add-port " + bridge + " " + name + (dice.oneIn(3) ? vlans(dice) : "") + " -- set interface " + name
                + " type=patch ofport_request=" + own + " options:peer=" + peer;
    }

    private static String vlans(Dice dice) {
        String tag = " tag=" + dice.any(1, 1, 2, 2, 3, 0);
        String trunks = " trunks=" + dice.any("1,2", "0,1", "2,3", "2");
        return dice.any(
                        "",
                        "",
                        tag,
                        tag,
                        tag,
                        trunks,
                        tag + dice.any("", trunks) + " vlan_mode=" + dice.any("native-tagged", "native-untagged"),
                        dice.any(
                                tag + trunks,
                                tag + " vlan_mode=trunk",
                                tag + dice.any("", " cvlans=1", " cvlans=0,2") + " vlan_mode=dot1q-tunnel"
                                        + dice.any("", " other_config:qinq-ethtype=802.1q")))
                + (dice.oneIn(6) ? " protected=true" : "");
    }

    /** A few rules above NORMAL, as an agent for VLANs and security groups writes them. */
    private static List<String> switching(Dice dice) {
        List<String> flows = new ArrayList<>(List.of(
                "priority=0 actions=" + dice.any("NORMAL", "NORMAL", "NORMAL", "resubmit(,1)"),
                "table=1,priority=2,reg0=1 actions=drop",
                "table=1,priority=1,ip,ct_state=+trk,nw_src=10.0.0.2 actions=drop",
                "table=1,priority=0 actions=NORMAL"));
        for (int priority = dice.below(4); priority > 0; priority--) {
            String port = "in_port=" + dice.between(1, 5);
            String vlan = "dl_vlan=" + dice.between(1, 3);
            String send =
                    dice.any("NORMAL", "NORMAL", "output:" + dice.between(1, 6), "resubmit(,1)", "FLOOD", "IN_PORT");
            flows.add("priority=" + priority + ","
                    + dice.any(
                            port + " actions=drop",
                            "tcp,tp_dst=81 actions=drop",
                            port + " actions=" + send,
                            port + "," + vlan + " actions=pop_vlan," + send,
                            vlan + " actions=set_field:" + (4096 + dice.between(1, 3)) + "->vlan_vid," + send,
                            port + ",vlan_tci=0/0x1fff actions=push_vlan:0x8100,set_field:4098->vlan_vid," + send,
                            "ip actions=ct(table=1,zone=" + dice.between(1, 2) + ")",
                            "udp actions=set_field:1->reg0,output:" + dice.between(4, 5) + ",output:2",
                            "arp actions=set_field:" + dice.between(1, 6) + "->reg1,output:NXM_NX_REG1[0..15]",
                            port + " actions=set_field:" + dice.any(0, 2, 7, 0xffff) + "->in_port,NORMAL"));
        }
        return flows;
    }
}
