package flowproof.engine.shape;

import flowproof.engine.openflow.Action;
import flowproof.engine.openflow.ActionText;
import flowproof.engine.openflow.Flow;
import flowproof.engine.openflow.Group;
import flowproof.engine.openflow.Match;
import flowproof.engine.openflow.Origin;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/** Turns rules into rows, and rows with other values into rules. It remembers the parts that rules share. */
final class Abstraction {
    /** Where reports say that a rule stands which an edit has made. */
    private static final String MENDED = "mended";

    private final Map<Match.Term, ShapeTerm<Match.Term>> fields = new HashMap<>();
    private final Map<List<Action>, Folded> lists = new HashMap<>();
    private final Map<List<Object>, Shape> shapes = new HashMap<>();

    private record Folded(List<ShapeTerm<Action>> terms, List<String> words, List<List<BigInteger>> cells) {}

    Row of(int id, Flow flow) {
        return row(id, match(flow), flow, Optional.empty());
    }

    Row of(int id, Group group, Group.Bucket bucket) {
        Group alone =
                new Group(group.origin(), group.id(), group.type(), group.selection(), List.of(bucket), group.hashed());
        return row(
                id,
                head(alone),
                new Flow(group.origin(), Shape.BUCKETS, 0, Match.ANY, bucket.actions()),
                Optional.of(alone));
    }

    Row instantiate(Row model, List<List<BigInteger>> values) {
        Iterator<List<BigInteger>> cells = values.iterator();
        Iterator<BigInteger> singles =
                Stream.generate(() -> cells.next().get(0)).iterator();
        Flow flow = model.flow();
        ActionList actions = new ActionList(flow.actions());
        if (model.group().isPresent()) {
            Group group = model.group().get();
            List<Long> head = ShapeTerm.buildAll(head(group), singles);
            Group.Bucket old = group.buckets().get(0);
            Group.Bucket bucket = new Group.Bucket(
                    head.get(1).intValue(),
                    old.watchPort().isPresent() ? OptionalLong.of(head.get(2)) : old.watchPort(),
                    old.watchGroup(),
                    actions.build(cells));
            return of(
                    model.id(),
                    new Group(group.origin(), head.get(0), group.type(), group.selection(), List.of(), group.hashed()),
                    bucket);
        }
        Match match = new Match(ShapeTerm.buildAll(match(flow), singles));
        Flow made = new Flow(flow.origin(), flow.table(), flow.priority(), match, actions.build(cells));
        Origin origin =
                new Origin(MENDED, model.id() + 1, () -> ActionText.of(made).replaceFirst(",priority=\\d+", ""));
        return of(model.id(), new Flow(origin, made.table(), made.priority(), match, made.actions(), flow.cookie()))
                .ranked(model.rank());
    }

    private List<ShapeTerm<Match.Term>> match(Flow flow) {
        List<ShapeTerm<Match.Term>> terms = new ArrayList<>();
        flow.match().terms().forEach(term -> terms.add(fields.computeIfAbsent(term, FieldTerms::of)));
        return terms;
    }

    private static List<ShapeTerm<Long>> head(Group group) {
        Group.Bucket bucket = group.buckets().get(0);
        List<ShapeTerm<Long>> terms = new ArrayList<>();
        terms.add(ShapeTerm.of("group_id=*", Parameter.Domain.GROUP, group.id(), Long::valueOf));
        terms.add(ShapeTerm.of("weight:*", Parameter.Domain.NUMBER, bucket.weight(), Long::valueOf));
        bucket.watchPort()
                .ifPresent(port -> terms.add(ShapeTerm.of("watch_port:*", Parameter.Domain.PORT, port, Long::valueOf)));
        terms.add(ShapeTerm.fixed("type=" + group.type().name().toLowerCase(Locale.ROOT) + group.selection(), 0L));
        return terms;
    }

    private Row row(int id, List<? extends ShapeTerm<?>> head, Flow flow, Optional<Group> group) {
        Folded actions = lists.computeIfAbsent(flow.actions(), own -> {
            ActionList list = new ActionList(own);
            return new Folded(list.terms(), ActionList.words(list.terms()), list.cells());
        });
        List<String> words = new ArrayList<>();
        List<List<BigInteger>> cells = new ArrayList<>();
        for (ShapeTerm<?> term : head) {
            words.add(term.word());
            term.values().forEach(value -> cells.add(List.of(value)));
        }
        cells.addAll(actions.cells());
        Shape shape = shapes.computeIfAbsent(
                List.of(flow.table(), words, actions.words()),
                unused -> Shape.of(
                        flow.table(),
                        words,
                        actions.words(),
                        Stream.concat(head.stream(), actions.terms().stream())
                                .flatMap(term -> term.parameters().stream())
                                .toList()));
        return new Row(id, shape, cells, flow.priority(), flow, group);
    }
}
