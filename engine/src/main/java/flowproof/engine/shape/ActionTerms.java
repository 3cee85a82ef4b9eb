package flowproof.engine.shape;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.number.Ports;
import flowproof.engine.shape.Parameter.Domain;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;

/** Splits actions. What has no parameter here is part of the shape as it stands. */
final class ActionTerms {
    static final String OUTPUT = "output:*";
    static final String CLAUSE = "conjunction(*)";

    private ActionTerms() {}

    static List<ShapeTerm<Action>> of(List<Action> actions) {
        return actions.stream()
                .filter(action -> action != Action.Simple.NOTE)
                .map(ActionTerms::of)
                .toList();
    }

    private static ShapeTerm<Action> of(Action action) {
        if (action instanceof Action.Output to && Ports.isOrdinary(to.port())) {
            return ShapeTerm.of(OUTPUT, Domain.PORT, to.port(), Action.Output::new);
        } else if (action instanceof Action.SetField set) {
            return FieldTerms.of(set);
        } else if (action instanceof Action.SetVlan set) {
            boolean isVid = set.part() == Action.VlanPart.VID;
            return ShapeTerm.of(
                    ActionText.of(set).replaceFirst("\\d+", "*"),
                    isVid ? Domain.VLAN : Domain.NUMBER,
                    set.value(),
                    value -> new Action.SetVlan(set.part(), (int) value & (isVid ? 0xfff : 7), set.untagged()));
        } else if (action instanceof Action.ToGroup to) {
            return ShapeTerm.of("group:*", Domain.GROUP, to.id(), Action.ToGroup::new);
        } else if (action instanceof Action.SetQueue queue) {
            return ShapeTerm.of("set_queue:*", Domain.NUMBER, queue.queue(), Action.SetQueue::new);
        } else if (action instanceof Action.Meter meter) {
            return ShapeTerm.of("meter:*", Domain.NUMBER, meter.id(), Action.Meter::new);
        } else if (action instanceof Action.Enqueue to) {
            return ShapeTerm.of(
                    "enqueue:*:" + to.queue(), Domain.PORT, to.port(), port -> new Action.Enqueue(port, to.queue()));
        } else if (action instanceof Action.Conjunction part) {
            return ShapeTerm.of(
                    CLAUSE,
                    Domain.CONJUNCTION,
                    part.id() << 16 | part.clause() << 8 | part.clauses(),
                    packed -> new Action.Conjunction(packed >> 16, (int) (packed >> 8) & 0xff, (int) packed & 0xff));
        } else if (action instanceof Action.WriteActions write) {
            return nested("write_actions", write.actions(), Action.WriteActions::new);
        } else if (action instanceof Action.Clone clone) {
            return nested("clone", clone.actions(), Action.Clone::new);
        } else if (action instanceof Action.Conntrack ct) {
            return of(ct);
        } else if (action instanceof Action.Learn learn) {
            return of(learn);
        }
        return ShapeTerm.fixed(word(action), action);
    }

    private static String word(Action action) {
        if (action instanceof Action.Resubmit resubmit && resubmit.port().isEmpty() && !resubmit.asOriginal()) {
            return "resubmit(," + resubmit.table().orElse(0) + ")";
        } else if (action instanceof Action.Move move) {
            return "move:" + move.from() + "->" + move.to();
        } else if (action instanceof Action.OutputField to) {
            return "output:" + to.port();
        } else if (action instanceof Action.Controller to && !to.userData().isEmpty()) {
            // The data hold addresses in a form that only the controller knows.
            return "controller(userdata)";
        }
        String text = ActionText.of(action);
        return text.endsWith("(...)") ? action.toString() : text;
    }

    private static ShapeTerm<Action> nested(String name, List<Action> actions, Function<List<Action>, Action> builder) {
        List<ShapeTerm<Action>> inner = of(actions);
        return ShapeTerm.around(name, inner, values -> builder.apply(ShapeTerm.buildAll(inner, values)));
    }

    private static ShapeTerm<Action> of(Action.Conntrack ct) {
        ShapeTerm<Action.Source> zone = source("zone=", ct.zone());
        ShapeTerm<Optional<Action.Nat>> nat =
                ct.nat().map(ActionTerms::of).orElseGet(() -> ShapeTerm.fixed("no nat", Optional.empty()));
        List<ShapeTerm<Action>> exec = of(ct.exec());
        List<ShapeTerm<?>> parts = new ArrayList<>(List.of(zone, nat));
        parts.addAll(exec);
        parts.add(ShapeTerm.fixed(
                (ct.commit() ? "commit" : "no commit")
                        + (ct.force() ? ",force" : "")
                        + (ct.table().isPresent() ? ",table=" + ct.table().getAsInt() : "")
                        + ct.helper(),
                ct));
        return ShapeTerm.around(
                "ct",
                parts,
                values -> new Action.Conntrack(
                        ct.commit(),
                        ct.force(),
                        zone.build(values),
                        ct.table(),
                        nat.build(values),
                        ShapeTerm.buildAll(exec, values),
                        ct.helper()));
    }

    /** A range keeps its length. */
    private static ShapeTerm<Optional<Action.Nat>> of(Action.Nat nat) {
        if (nat.addresses().isEmpty()) {
            return ShapeTerm.fixed(nat.side() == Action.Side.NONE ? "nat" : ActionText.of(nat), Optional.of(nat));
        }
        Action.Range range = nat.addresses().get();
        return ShapeTerm.of(
                "nat(" + (nat.side() == Action.Side.SOURCE ? "src" : "dst") + "=*"
                        + (nat.ports().isPresent() ? ":port)" : ")"),
                nat.ipv6() ? Domain.IPV6 : Domain.IPV4,
                range.first(),
                first -> Optional.of(new Action.Nat(
                        nat.side(),
                        Optional.of(
                                new Action.Range(first, first.add(range.last()).subtract(range.first()))),
                        nat.ipv6(),
                        nat.ports(),
                        nat.flags())));
    }

    /** Its cookie is the switch's own, and no part of the shape. */
    private static ShapeTerm<Action> of(Action.Learn learn) {
        List<ShapeTerm<Action.Source>> sources = learn.parts().stream()
                .map(part -> source(
                        part.kind().name().toLowerCase(Locale.ROOT)
                                + part.target().map(target -> " " + target).orElse("") + "=",
                        part.source()))
                .toList();
        List<ShapeTerm<?>> parts = new ArrayList<>(sources);
        parts.add(
                ShapeTerm.fixed("table=" + learn.table() + ",limit=" + learn.limit() + "," + learn.timeouts(), learn));
        return ShapeTerm.around("learn", parts, values -> {
            Iterator<Action.Source> built = ShapeTerm.buildAll(sources, values).iterator();
            return new Action.Learn(
                    learn.table(),
                    learn.priority(),
                    learn.parts().stream()
                            .map(part -> new Action.LearnPart(part.kind(), part.target(), built.next()))
                            .toList(),
                    learn.limit(),
                    learn.result(),
                    learn.timeouts(),
                    learn.cookie());
        });
    }

    private static ShapeTerm<Action.Source> source(String start, Action.Source source) {
        return source.field().isPresent()
                ? ShapeTerm.fixed(start + source.field().get(), source)
                : ShapeTerm.of(
                        start + "*", Domain.NUMBER, source.constant(), (BigInteger value) -> Action.Source.of(value));
    }
}
