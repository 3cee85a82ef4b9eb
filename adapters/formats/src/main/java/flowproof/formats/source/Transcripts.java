package flowproof.formats.source;

import java.util.regex.Pattern;

/** Recognises the lines of a terminal session that no reader of rules may skip: errors, and commands that change rules. */
public final class Transcripts {

    private static final String TROUBLE =
            "(?:errors?|fatal|fail(?:ed|ure)|denied|refused|not found|no such|cannot|can't"
                    + "|could not|unable|timed out|broken pipe|reset by|no space|not permitted|invalid|unrecognized)";

    /** Programs put their name before a complaint, or start with it. Prose that mentions a failure does neither. */
    private static final Pattern ERROR = Pattern.compile("(?i)^(?:\\S*ovs-\\w+:|% ?[a-z]|\\S*\\|(?:err|emer|warn)\\|"
            + "|\\W*(?:" + TROUBLE + "|killed|terminated|aborted|segmentation|alarm clock|traceback|permission denied"
            + "|command (?:not found|terminated))\\b|\\^C|HTTP/[\\d.]+ [45]|(?:\\S+ ){0,3}\\S+: .*\\b" + TROUBLE
            + "\\b)");

    private static final Pattern CHANGE = Pattern.compile(
            "\\b(?:add|mod|del|replace)-(?:flow|group|meter)|\\b(?:insert|remove)-buckets|\\bofctl\\b.* bundle ");

    private Transcripts() {}

    /** Whether a line is a program's complaint, after which a capture may lack rules. */
    public static boolean isError(String line) {
        return ERROR.matcher(line).find() && !Lines.isPrompt(line);
    }

    /** Whether a line holds a command that changes a switch's rules. */
    public static boolean isChange(String line) {
        return CHANGE.matcher(line).find();
    }
}
