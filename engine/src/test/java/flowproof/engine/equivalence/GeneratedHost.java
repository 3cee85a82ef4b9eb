package flowproof.engine.equivalence;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A virtual network in the manner of OVN: two logical switches of four machines behind a router. It has port security,
 * access rules as conjunctions, a pause for DHCP, a balancer with NAT, floods, and lookups that return.
 */
final class GeneratedHost {
    static final int PORTS = 8;

    private static final String ROUTER = "0a:00:00:00:00:fe";
    private static final String PATCH =
            "clone(ct_clear,load:%d->OXM_OF_METADATA[],load:%d->NXM_NX_REG14[],load:0->NXM_NX_REG0[],resubmit(,1))";

    private GeneratedHost() {}

    static List<String> lines() {
        List<String> lines = new ArrayList<>();
        lines.add(
                "group_id=1,type=select,bucket=actions=ct(commit,table=6,zone=7,nat(dst=10.1.0.1)),bucket=actions=ct(commit,table=6,zone=7,nat(dst=10.1.0.2))");
        for (int net = 1; net <= 2; net++) {
            lines.addAll(logicalSwitch(net).lines().toList());
            lines.add(
                    "table=1,priority=9,metadata=3,ip,nw_dst=10.%d.0.0/24 actions=dec_ttl,load:%1$d->NXM_NX_REG15[],resubmit(,20)"
                            .formatted(net));
            lines.add("table=12,priority=9,metadata=3,reg15=" + net + " actions=" + PATCH.formatted(net, 99));
        }
        IntStream.rangeClosed(1, PORTS)
                .forEach(port -> lines.addAll(machine(port).lines().toList()));
        return lines;
    }

    static String mac(int port) {
        return "0a:00:00:00:00:0" + port;
    }

    static String address(int port) {
        return "10." + net(port) + ".0." + port;
    }

    /** Each machine's usual traffic to another. */
    static List<String> traffic(int from, int to) {
        String head = "in_port=%d,dl_src=%s,dl_dst=%s,nw_src=%s,nw_dst=%s,nw_ttl=64"
                .formatted(from, mac(from), net(from) == net(to) ? mac(to) : ROUTER, address(from), address(to));
        return List.of(
                "tcp," + head + ",tp_src=9,tp_dst=80,tcp_flags=2",
                "tcp," + head + ",tp_src=9,tp_dst=22,tcp_flags=2",
                "udp," + head + ",udp_src=9,udp_dst=53");
    }

    /** Deletes, adds, widens or rewrites one flow, or moves it below the others. No change makes rules tie. */
    static List<String> changed(Random random) {
        List<String> lines = lines();
        int at = 1 + random.nextInt(lines.size() - 1);
        String line = lines.get(at);
        String head = line.substring(0, line.indexOf(" actions="));
        int kind = random.nextInt(5);
        if (kind == 0 || line.contains("conj")) {
            lines.remove(at);
        } else if (kind == 1) {
            lines.add(withPriority(head, random.nextBoolean() ? 90 : 0) + " actions=drop");
        } else if (kind == 2) {
            lines.set(
                    at,
                    withPriority(line, 90)
                            .replaceFirst(",(nw_src|nw_dst|dl_src|dl_dst|reg14|reg15|ct_state)=[^, ]+", ""));
        } else if (kind == 3) {
            lines.set(
                    at,
                    line.replace(
                            "actions=",
                            "actions="
                                    + (random.nextBoolean() ? "load:1->NXM_NX_REG5[]," : "load:1->NXM_NX_REG0[1],")));
        } else {
            lines.set(at, withPriority(line, 0));
        }
        return lines;
    }

    private static String withPriority(String line, int priority) {
        return line.replaceFirst("priority=\\d+", "priority=" + priority);
    }

    private static int net(int port) {
        return port <= PORTS / 2 ? 1 : 2;
    }

    private static String logicalSwitch(int net) {
        String flood = IntStream.rangeClosed(1, PORTS)
                .filter(port -> net(port) == net)
                .mapToObj("load:%d->NXM_NX_REG15[],resubmit(,9)"::formatted)
                .collect(Collectors.joining(","));
        return """
                table=1,priority=5,metadata=NET actions=load:0->NXM_NX_REG10[0],resubmit(,30),resubmit(,2)
                table=2,priority=9,metadata=NET,reg10=0/1,udp,tp_dst=67 actions=controller(userdata=01,pause),resubmit(,6)
                table=2,priority=8,metadata=NET,reg10=0/1,ip actions=ct(table=3,zone=7,nat)
                table=2,priority=7,metadata=NET,reg10=0/1,arp actions=resubmit(,6)
                table=3,priority=9,metadata=NET,ct_state=+new,tcp,nw_dst=10.0.0.1,tp_dst=80 actions=group:1
                table=3,priority=5,metadata=NET,ct_state=-inv actions=resubmit(,6)
                table=6,priority=9,metadata=NET,dl_dst=ff:ff:ff:ff:ff:ff actions=FLOODED
                table=6,priority=8,metadata=NET,dl_dst=ROUTER actions=load:99->NXM_NX_REG15[],resubmit(,12)
                table=9,priority=9,metadata=NET,ip actions=load:0->NXM_NX_REG0[],ct(table=10,zone=NXM_NX_REG15[0..15])
                table=9,priority=5,metadata=NET,arp actions=resubmit(,12)
                table=10,priority=9,metadata=NET,ct_state=+new actions=load:1->NXM_NX_REG0[0],resubmit(,11)
                table=10,priority=8,metadata=NET,ct_state=+est actions=load:1->NXM_NX_REG0[1],resubmit(,11)
                table=11,priority=9,metadata=NET,reg0=2/2 actions=resubmit(,12)
                table=11,priority=8,metadata=NET,reg0=1/1,tcp,tp_dst=80 actions=conjunction(NET,1/2)
                table=11,priority=8,metadata=NET,reg0=1/1,udp,tp_dst=53 actions=conjunction(NET,1/2)
                table=11,priority=8,metadata=NET,reg0=1/1,ip,nw_src=10.1.0.0/24 actions=conjunction(NET,2/2)
                table=11,priority=8,metadata=NET,reg0=1/1,ip,nw_src=10.2.0.5 actions=conjunction(NET,2/2)
                table=11,priority=8,metadata=NET,conj_id=NET,ip actions=ct(commit,zone=NXM_NX_REG15[0..15]),resubmit(,12)
                table=12,priority=9,metadata=NET,reg15=99 actions=PATCH
                """.replace("NET", Integer.toString(net))
                .replace("ROUTER", ROUTER)
                .replace("FLOODED", flood)
                .replace("PATCH", PATCH.formatted(3, net));
    }

    private static String machine(int port) {
        return """
                table=0,priority=9,in_port=PORT actions=load:NET->OXM_OF_METADATA[],load:PORT->NXM_NX_REG14[],resubmit(,1)
                table=30,priority=9,metadata=NET,reg14=PORT,dl_src=MAC,ip,nw_src=ADDRESS actions=load:0->NXM_NX_REG10[0]
                table=30,priority=8,metadata=NET,reg14=PORT,dl_src=MAC,arp actions=load:0->NXM_NX_REG10[0]
                table=30,priority=5,metadata=NET,reg14=PORT actions=load:1->NXM_NX_REG10[0]
                table=6,priority=5,metadata=NET,dl_dst=MAC actions=load:PORT->NXM_NX_REG15[],resubmit(,9)
                table=12,priority=9,metadata=NET,reg15=PORT actions=output:PORT
                table=20,priority=9,metadata=3,ip,nw_dst=ADDRESS actions=set_field:MAC->eth_dst,resubmit(,12)
                """.replace("PORT", Integer.toString(port))
                .replace("NET", Integer.toString(net(port)))
                .replace("MAC", mac(port))
                .replace("ADDRESS", address(port));
    }
}
