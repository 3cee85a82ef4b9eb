package flowproof.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import java.io.PrintStream;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("flowproof");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("flowproof.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @ParameterizedTest
    @CsvSource({
        "engine, ''",
        "kb, engine",
        "formats, engine",
        "souffle, engine formats",
        "drools, engine formats",
        "knowledge, engine formats kb",
        "audit, engine formats drools kb",
        "report, engine formats audit"
    })
    void aModuleUsesOnlyThoseBelowIt(String module, String below) {
        List<String> allowed = List.of((module + " " + below).split(" "));
        String[] others = Stream.of(
                        "engine", "kb", "formats", "souffle", "drools", "knowledge", "audit", "report", "cli")
                .filter(other -> !allowed.contains(other))
                .map(other -> "flowproof." + other + "..")
                .toArray(String[]::new);
        noClasses()
                .that()
                .resideInAPackage("flowproof." + module + "..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(others)
                .check(CLASSES);
    }

    @Test
    void theEngineTouchesNoFileProcessOrConsole() {
        noClasses()
                .that()
                .resideInAPackage("flowproof.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.nio.file..", "java.net..")
                .orShould()
                .dependOnClassesThat()
                .belongToAnyOf(File.class, ProcessBuilder.class, PrintStream.class)
                .check(CLASSES);
    }
}
