package flowproof.formats.openflow.text;

import flowproof.engine.openflow.syntax.RuleParser;
import flowproof.engine.text.BadInput;
import flowproof.engine.text.Diagnostic;
import flowproof.formats.openflow.text.DumpLine.Kind;
import flowproof.formats.source.Lines;
import flowproof.formats.source.SkippedLines;
import flowproof.formats.source.Source;
import flowproof.formats.source.Transcripts;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Finds the dump in a pasted text. A line is skipped only if it cannot be a rule or a piece of one, and is neither an
 * error message nor a command that changes rules.
 */
public final class PastedDump {
    static final int LONGEST_PROSE = 2000;

    private static final Pattern QUOTE = Pattern.compile("(?:>\\s*+){1,20}+");

    /** Bullets, numbers, times and code marks; or a label, as grep and the collectors of logs put before a dump. */
    private static final Pattern MARGIN = Pattern.compile(
            "(?:[-*\u2022|\u2502]\\s++|[\\[(]?\\d[\\d:.TZ+/-]*+[\\])]?\\s++"
                    + "|\\d++[.:)]|[`\"']\\s*+){1,8}+(?=[A-Za-z]|\\d+\\()"
                    + "|[^\\s=,]{1,120}(?::|]|\\s++\\|)\\s++(?=cookie=|duration=|table(?:_id)?=|group_id=|OFPST_|NXST_)");

    private static final Pattern PORT = Pattern.compile("(?:\\d+|LOCAL)\\(.*\\): addr:.*");
    private static final Pattern PORT_DETAIL =
            Pattern.compile("(n_tables|capabilities|actions|config|state|current|advertised|supported|peer|speed):.*");
    private static final Pattern METER =
            Pattern.compile("meter=\\w+[ ,]|(?:bands?=)?type=(?:drop|dscp_remark|\\d+)\\b");
    private static final Pattern FIRST_WORD = Pattern.compile("[\\w.\\[\\]]++[=,]|\\w++ (?:\\w++ )?\\w++[=,]");
    private static final Pattern ELLIPSIS =
            Pattern.compile("(?i)[\\[<(]?(\\.{3,}|\u2026|-*\\s*(snip|more)\\W*|.*\\b(omitted|truncated))[\\]>).]*");

    private final String file;
    private final Consumer<String> warnings;
    private final List<DumpLine> found = new ArrayList<>();

    /** The places in that list of the commands that change rules. */
    private final List<Integer> changes = new ArrayList<>();

    private final SkippedLines skipped = new SkippedLines();
    private Optional<Diagnostic> foreign = Optional.empty();
    private Optional<DumpLine> commented = Optional.empty();
    private boolean awaitsAnswer;
    private Optional<DumpLine> otherAnswer = Optional.empty();
    private int width;
    private int joined;
    private int firstProse;
    private boolean inListing;
    private boolean followsWholeFlow;

    /** The length of the line above, if it is a rule or a piece of one, and otherwise 0. */
    private int lengthAbove;

    private PastedDump(String file, Consumer<String> warnings) {
        this.file = file;
        this.warnings = warnings;
    }

    public static List<DumpLine> read(Source source, Consumer<String> warnings) throws IOException {
        PastedDump paste = new PastedDump(source.name(), warnings);
        List<DumpLine> all = new ArrayList<>();
        for (Lines lines = new Lines(source); lines.next(); ) {
            String shown = lines.text();
            String text = shown.strip();
            // A comment says nothing new the second time, and need not be kept.
            boolean isEcho = text.startsWith("#")
                    && !all.isEmpty()
                    && all.get(all.size() - 1).text().equals(text);
            if (!text.isEmpty() && !isEcho) {
                int column = shown.indexOf(text.charAt(0)) + 1;
                boolean isPlain =
                        column <= 2 && shown.length() == column - 1 + text.length() && shown.charAt(0) != '\t';
                all.add(new DumpLine(
                        Kind.FLOW, text, lines.number(), column, "", isPlain ? "" : shown, lines.isTerminated()));
                if (shown.length() > paste.width
                        && text.indexOf('=') > 0
                        && text.charAt(0) != '#'
                        && WrappedLines.hasSyntax(text)) {
                    paste.width = Math.max(paste.width, shown.stripTrailing().length());
                }
            }
        }
        all.forEach(paste::take);
        return paste.finish();
    }

    private List<DumpLine> finish() {
        checkAnswered();
        skipChangesThatADumpShows();
        boolean isBare = found.stream().allMatch(line -> line.kind().compareTo(Kind.FLOWS_OF) >= 0);
        if (isBare && foreign.isPresent()) {
            throw new BadInput(List.of(foreign.get()));
        }
        if (isBare && firstProse > 0 && found.stream().noneMatch(line -> line.kind() == Kind.FAULT)) {
            throw new BadInput(List.of(new Diagnostic(
                    file,
                    firstProse,
                    1,
                    "this is not a flow, nor is any other line: the file is of no known format, or the capture failed",
                    "")));
        }
        skipped.warnOfNoRule(file, warnings);
        if (joined > 0) {
            warnings.accept(
                    file + ": joined " + joined + " wrapped line" + (joined == 1 ? "" : "s") + " to the line above");
        }
        return found;
    }

    private void skipChangesThatADumpShows() {
        List<DumpLine> dumps = changes.isEmpty()
                ? List.of()
                : found.stream()
                        .filter(line -> line.kind() == Kind.FLOWS_OF || line.kind() == Kind.BRIDGE)
                        .toList();
        Set<DumpLine> shown = new HashSet<>();
        for (int place : changes) {
            DumpLine change = found.get(place);
            if (dumps.stream()
                    .anyMatch(dump -> dump.number() > change.number() && Headings.shows(dump, change.shown()))) {
                shown.add(change);
                skipped.skip(change.number());
            }
        }
        if (!shown.isEmpty()) {
            found.removeIf(shown::contains);
        }
    }

    private void take(DumpLine whole) {
        String text = whole.text();
        boolean isOpen = !followsWholeFlow && lengthAbove > 0 && WrappedLines.isOpen(above());
        // Nearly every line of a large dump ends here.
        followsWholeFlow = !isOpen
                && (text.startsWith("cookie=") || text.startsWith("table=") || text.startsWith("priority="))
                && text.contains("actions=")
                && text.indexOf('#') < 0;
        if (followsWholeFlow) {
            add(whole);
            return;
        }
        Matcher quote = QUOTE.matcher(text);
        boolean isArrow = lengthAbove > 0
                && above().text().endsWith("-")
                && !above().margin().startsWith(">");
        DumpLine line = !isArrow && quote.lookingAt()
                ? behind(whole, quote.end(), quote.group().replaceAll("\\s", ""))
                : whole;
        if (line.text().startsWith("#")) {
            comment(line);
        } else if (!line.text().isEmpty()) {
            OtherDumps.rule(line.text()).ifPresent(name -> {
                throw new BadInput(List.of(line.fault(file, line.column(), name)));
            });
            boolean goesOn =
                    isOpen && !Lines.isPrompt(line.text()) && join(line, WrappedLines.continued(above(), line.text()));
            if (!goesOn) {
                classify(line);
            }
        }
    }

    private void classify(DumpLine line) {
        DumpLine bare = withoutMargin(line);
        String text = bare.text();
        Optional<Kind> kind = kindOf(text);
        boolean hasActions = text.contains("actions=") || text.contains("action=");
        if (lengthAbove > 0 && above().kind() == Kind.GROUP && hasActions && WrappedLines.isMoreBuckets(text)) {
            piece(line);
        } else if (kind.isPresent()) {
            add(bare.with(kind.get(), text));
        } else if (text.length() > LONGEST_PROSE) {
            piece(line);
        } else if (Transcripts.isChange(line.text())) {
            changes.add(found.size());
            fault(line, "this command changes a ruleset and does not state one; run it, and dump the switch");
        } else if (hasActions && Headings.command(line.text()).isEmpty()) {
            add(bare);
        } else if (!heading(line, Headings.command(line.text()))) {
            rest(line, bare);
        }
    }

    /** Neither a whole rule nor a command that dumps. */
    private void rest(DumpLine line, DumpLine bare) {
        String text = line.text();
        boolean isPrompt = Lines.isPrompt(text);
        if (!isPrompt && Transcripts.isError(text)) {
            fault(line, "this is an error message, so the capture failed");
        } else if (!isPrompt
                && WrappedLines.hasSyntax(bare.text())
                && OtherDumps.other(text).isEmpty()) {
            boolean startsFlow = lengthAbove == 0
                    || bare.text().matches("(cookie=\\w+|duration=\\S+|table(_id)?=\\S+), .*")
                    || (!above().text().endsWith(",") && lengthAbove < width - 1);
            if (startsFlow || !join(line, WrappedLines.extended(above(), text, lengthAbove, width))) {
                add(bare);
            }
        } else if (!isPrompt && mayBePiece(text)) {
            piece(line);
        } else if (!heading(line, Headings.banner(text))) {
            if (ELLIPSIS.matcher(text).matches()) {
                warnings.accept(
                        file + ":" + line.number() + ": rules may be left out here; the answer is about those shown");
            }
            foreign = foreign.or(() -> OtherDumps.other(text).map(name -> line.fault(file, line.column(), name)));
            firstProse = firstProse > 0 || isPrompt ? firstProse : line.number();
            if (isPrompt) {
                checkAnswered();
            } else if (awaitsAnswer && otherAnswer.isEmpty()) {
                otherAnswer = Optional.of(line);
            }
            if (lengthAbove > 0 && !ELLIPSIS.matcher(text).matches()) {
                found.add(line.with(Kind.GAP, ""));
            }
            skip(line);
        }
    }

    private boolean mayBePiece(String text) {
        return lengthAbove > 0
                ? WrappedLines.mayEnd(above(), text) && !isLoneBridge(text)
                : WrappedLines.isOrphan(text) && OtherDumps.other(text).isEmpty();
    }

    /** As a loop over bridges echoes it. */
    private boolean isLoneBridge(String text) {
        return !above().text().matches(".*[,:=]|.*[:=]\"[^\"]*")
                && Headings.banner(text)
                        .filter(banner -> banner.kind() == Kind.BRIDGE)
                        .isPresent();
    }

    private Optional<Kind> kindOf(String text) {
        if (text.startsWith("NXST_") || text.startsWith("OFPST_") || text.startsWith("OFPT_")) {
            return Optional.of(Kind.HEADER);
        } else if (OnosText.starts(text)) {
            return Optional.of(Kind.ONOS);
        } else if (text.contains("group_id=") && FIRST_WORD.matcher(text).lookingAt()) {
            return Optional.of(Kind.GROUP).filter(kind -> !Transcripts.isChange(text));
        } else if (text.contains("actions=")) {
            return Optional.of(Kind.FLOW)
                    .filter(kind -> FIRST_WORD.matcher(text).lookingAt());
        } else if (METER.matcher(text).lookingAt()) {
            return Optional.of(Kind.METER);
        }
        boolean isPort = PORT.matcher(text).matches()
                || (inListing && PORT_DETAIL.matcher(text).matches());
        return Optional.of(Kind.PORT).filter(kind -> isPort);
    }

    private boolean heading(DumpLine line, Optional<Headings.Heading> heading) {
        if (heading.isEmpty() || line.text().contains("actions=") || Transcripts.isError(line.text())) {
            return false;
        }
        if (Headings.isFiltered(line.text())) {
            warnings.accept(
                    file + ":" + line.number() + ": this dump was filtered; the answer is about the rules shown");
        }
        if (heading.get().kind() != Kind.TITLE) {
            checkAnswered();
            awaitsAnswer = line.text().contains("dump-")
                    && (Lines.isPrompt(line.text()) || line.text().charAt(0) > '~');
        }
        found.add(line.with(heading.get().kind(), heading.get().name()));
        commented = Optional.empty();
        skip(line);
        return true;
    }

    /** A command that printed something, and no rule, has failed, in whatever words or language. */
    private void checkAnswered() {
        otherAnswer.ifPresent(line -> fault(line, "this is an error message, or else no dump, so the capture failed"));
        otherAnswer = Optional.empty();
        awaitsAnswer = false;
    }

    /** Root's prompt looks like a comment, so a command in one counts if a dump follows. */
    private void comment(DumpLine line) {
        String text = line.text().substring(0, Math.min(line.text().length(), LONGEST_PROSE));
        Headings.command(text)
                .or(() -> Headings.banner(text.replaceFirst("^#+ *", "")).filter(banner -> banner.kind() != Kind.TITLE))
                .ifPresent(heading -> commented = Optional.of(line.with(Kind.BRIDGE, heading.name())));
        foreign = foreign.or(() -> OtherDumps.other(text).map(name -> line.fault(file, line.column(), name)));
    }

    private void add(DumpLine line) {
        if (commented.isPresent()) {
            if (line.kind() == Kind.HEADER
                    || line.text().contains(", ")
                    || line.shown().startsWith(" ")) {
                found.add(commented.get());
            }
            commented = Optional.empty();
        }
        found.add(line);
        awaitsAnswer = false;
        otherAnswer = Optional.empty();
        Kind kind = line.kind();
        inListing = kind == Kind.PORT || (kind == Kind.HEADER && line.text().startsWith("OFPT_FEATURES"));
        lengthAbove = kind == Kind.FLOW || kind == Kind.GROUP || kind == Kind.ONOS ? line.length() : 0;
    }

    private void piece(DumpLine line) {
        if (lengthAbove == 0
                || (joined == 0 && WrappedLines.isDoubtful(above(), line.text()))
                || !join(line, WrappedLines.extended(above(), line.text(), lengthAbove, width))) {
            fault(line, "this may be a piece of a wrapped rule; join it to its line, or remove it");
        }
    }

    private boolean join(DumpLine piece, Optional<String> text) {
        if (text.isEmpty()) {
            return false;
        }
        DumpLine start = above();
        found.set(
                found.size() - 1,
                new DumpLine(
                        start.kind(),
                        text.get(),
                        start.number(),
                        start.column(),
                        start.margin(),
                        start.shown(),
                        piece.isTerminated()));
        lengthAbove = piece.length();
        joined++;
        return true;
    }

    private void fault(DumpLine line, String cause) {
        found.add(line.with(Kind.FAULT, cause));
        lengthAbove = 0;
    }

    private void skip(DumpLine line) {
        skipped.skip(line.number());
        lengthAbove = 0;
    }

    private DumpLine above() {
        return found.get(found.size() - 1);
    }

    private static DumpLine withoutMargin(DumpLine line) {
        Matcher margin = MARGIN.matcher(line.text());
        DumpLine bare = line;
        String closing = "";
        if (margin.lookingAt()) {
            String marks = margin.group().strip();
            boolean isLabel = marks.chars().anyMatch(Character::isLowerCase);
            // Numbers and code marks say nothing of whose rule it is.
            String shape = isLabel
                    ? marks.replaceAll("[:-]\\d+[:-]$", ":")
                    : marks.startsWith("- ") || marks.equals("-") ? "-" : "";
            bare = behind(line, margin.end(), shape);
            closing = marks.substring(marks.length() - 1);
        }
        String text = withoutComment(bare.text());
        if (closing.matches("[`\"'|]") && text.replaceFirst(",$", "").endsWith(closing)) {
            text = text.substring(0, text.lastIndexOf(closing)).strip();
            text = closing.equals("\"") ? text.replace("\\\"", "\"") : text;
        }
        return bare.with(Kind.FLOW, text);
    }

    private static DumpLine behind(DumpLine line, int length, String margin) {
        return new DumpLine(
                line.kind(),
                line.text().substring(length),
                line.number(),
                line.column() + length,
                line.margin() + margin,
                line.shown(),
                line.isTerminated());
    }

    private static String withoutComment(String line) {
        String before = RuleParser.withoutComment(line);
        // What follows a prompt is no comment.
        boolean isWhole = before.length() == line.length() || (!before.contains("=") && line.contains("actions="));
        return isWhole ? line : before.strip();
    }
}
