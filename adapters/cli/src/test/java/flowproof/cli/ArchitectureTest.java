package flowproof.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.File;
import java.io.PrintStream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("flowproof");

    @Test
    void packagesHaveNoCycles() {
        slices().matching("flowproof.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void theEngineKnowsNoAdapter() {
        noClasses()
                .that()
                .resideInAPackage("flowproof.engine..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("flowproof.formats..", "flowproof.souffle..", "flowproof.cli..")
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
