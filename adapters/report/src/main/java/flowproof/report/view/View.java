package flowproof.report.view;

import flowproof.report.Pages;
import java.io.Writer;
import java.util.List;

/** One result in each of its forms. A form is made only when it is asked for, since some need further evidence. */
public interface View {
    /** For a terminal. Text from an input is as it was read, so whoever prints a line makes it printable. */
    List<String> lines();

    /** A value for {@link JsonOutput}. */
    Object json();

    /** A self-contained HTML page. A result without a layout of its own gets its lines. */
    default void html(Writer out) {
        Pages.answer("flowproof", "", "", List.of(Pages.Section.ofLines("Result", lines())), out);
    }
}
