package flowproof.formats.policy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import flowproof.engine.datalog.Database;
import flowproof.engine.datalog.Program;
import flowproof.engine.text.BadInput;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** In the sheets, a slash stands for a line end and an arrow for a tab. */
class FactSheetsTest {
    private static List<String> read(String delimiter, String sheet) {
        Program program = Program.parse(
                "p.dl",
                ".decl role(port: symbol, role: symbol)\n.input role(headers=true, delimiter=\""
                        + delimiter.replace(">", "\\t") + "\")",
                (from, name) -> Optional.empty());
        Database facts = new Database(program);
        FactSheets.read(
                "roles.csv",
                sheet.replace('/', '\n').replace('>', '\t').replace('~', '\u001b'),
                program.syntax().directives().get(0),
                facts);
        return facts.rows("role").stream()
                .map(row -> row.text(0) + "=" + row.text(1))
                .toList();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            , | port,role/a, web /b,db
            , | Roles of the site,/,/Port,Role/a,web/,/b,db/
            , | sep=,/port,role/a,web/b,db
            , | interface,purpose/a,web/b,db
            ; | "port";"role"/"a";"web"/"b";"db"
            > | "port">"role"/"a">"web"/"b">"db"
            """)
    void anExportGivesItsFactsAndNoOthers(String delimiter, String sheet) {
        assertThat(read(delimiter, sheet)).containsExactlyInAnyOrder("a=web", "b=db");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Role,Port/web,a | in another order than role(port, role)
            Roles,/role,port/web,a | in another order
            port;role/a;web | give delimiter=";"
            Roles,/port,role/, | has no facts
            port,role/a,~[32mweb | roles.csv:2: a cell holds a control character
            """)
    void whatWouldBeMisreadIsRefused(String sheet, String message) {
        assertThatThrownBy(() -> read(",", sheet)).isInstanceOf(BadInput.class).hasMessageContaining(message);
    }
}
