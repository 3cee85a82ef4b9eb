package example;

import java.util.ArrayList;
import java.util.List;

/** A small controller for one bridge. It stops forged addresses, and lets a connection be opened only where a rule allows it. */
public final class Controller {
    private final List<Machine> machines = new ArrayList<>();
    private final List<Allowed> rules = new ArrayList<>();

    /** A virtual machine, on the port of its name. */
    public record Machine(String name, int port, String address, String role) {}

    private record Allowed(String fromRole, String toRole, int tcpPort) {}

    public Controller attach(Machine machine) {
        machines.add(machine);
        return this;
    }

    /** Lets the machines of one role open connections to a TCP port on those of another. */
    public Controller allow(String fromRole, String toRole, int tcpPort) {
        rules.add(new Allowed(fromRole, toRole, tcpPort));
        return this;
    }

    public List<Machine> machines() {
        return List.copyOf(machines);
    }

    /** The flows, as {@code ovs-ofctl add-flows} takes them. */
    public String flows() {
        List<String> flows = new ArrayList<>();
        for (Machine machine : machines) {
            flows.add("table=0,priority=10,in_port=%d,ip,nw_src=%s actions=ct(table=1)"
                    .formatted(machine.port(), machine.address()));
            flows.add(
                    "table=2,priority=10,ip,nw_dst=%s actions=output:%d".formatted(machine.address(), machine.port()));
        }
        flows.add("table=1,priority=20,ip,ct_state=+trk+est actions=goto_table:2");
        for (Allowed rule : rules) {
            for (Machine from : withRole(rule.fromRole())) {
                for (Machine to : withRole(rule.toRole())) {
                    flows.add("table=1,priority=10,tcp,ct_state=+trk+new-est,nw_src=%s,nw_dst=%s,tp_dst=%d"
                                    .formatted(from.address(), to.address(), rule.tcpPort())
                            + " actions=ct(commit),goto_table:2");
                }
            }
        }
        for (int table = 0; table <= 2; table++) {
            flows.add("table=" + table + ",priority=0 actions=drop");
        }
        return String.join("\n", flows);
    }

    private List<Machine> withRole(String role) {
        return machines.stream().filter(machine -> machine.role().equals(role)).toList();
    }
}
