package flowproof.formats.facts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

class FactReaderTest {
    private static List<List<Object>> read(String options, String text) {
        Program program = Program.parse(
                "p.dl", ".decl r(a: symbol, b: number)\n.input r(" + options + ")", new IncludedFiles(List.of()));
        Database facts = new Database(program);
        FactLayout layout = FactLayout.of(program.syntax().directives().get(0));
        FactReader.read("r.facts", text, layout, facts, "r", UnaryOperator.identity());
        return facts.rows("r").stream().map(Database.Row::values).toList();
    }

    @Test
    void commasInBracketsSeparateNothing() {
        assertThat(read("delimiter=\",\", columns=\"0:2\"", "[x,y],1,2\n")).containsExactly(List.of("[x,y]", 2));
    }

    @Test
    void aQuotedCellHoldsDelimitersQuotesAndLineEnds() {
        assertThat(read("rfc4180=true, headers=true", "a,b\n\"x,\"\"\ny\",7")).containsExactly(List.of("x,\"\ny", 7));
    }

    @Test
    void aLineOfSpacesIsBlankButSpacesBelongToASymbol() {
        assertThat(read("", "x \t1\n  \n")).containsExactly(List.of("x ", 1));
    }

    @Test
    void textAfterAClosingQuoteIsRefused() {
        assertThatThrownBy(() -> read("rfc4180=true", "a,1\n\"x\"y,2\n"))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("r.facts:2")
                .hasMessageContaining("closing quote");
    }
}
