package flowproof.spark;

import static org.assertj.core.api.Assertions.assertThat;

import flowproof.audit.fleet.LocalStorage;
import flowproof.audit.job.JobRunner;
import flowproof.cli.Main;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;

/** For separate executors, give -Dflowproof.master=local-cluster[2,1,1024], and SPARK_HOME. */
class SparkAuditTest {
    @Test
    void sparkGivesTheReportOfOneMachine() throws InterruptedException {
        SparkConf local = new SparkConf()
                .setMaster(System.getProperty("flowproof.master", "local[2]"))
                .setAppName("test")
                .set("spark.executor.extraClassPath", System.getProperty("java.class.path"))
                .set("spark.ui.enabled", "false")
                .set("spark.log.level", "ERROR")
                .set("spark.driver.host", "127.0.0.1")
                .set("spark.driver.bindAddress", "127.0.0.1");
        try (JavaSparkContext spark = new JavaSparkContext(local)) {
            for (String fleet : List.of("fleet/fleet.yaml", "leaves/fleet.yaml", "host/fleet.yaml")) {
                String path = System.getProperty("flowproof.root") + "/examples/" + fleet;
                StringWriter alone = new StringWriter();
                StringWriter spread = new StringWriter();
                assertThat(Main.audit(new LocalStorage(), JobRunner.local(1), new PrintWriter(alone), path, "--json"))
                        .isEqualTo(1);
                assertThat(SparkAudit.run(spark, new PrintWriter(spread), "file://" + path, "--json"))
                        .isEqualTo(1);
                assertThat(spread.toString()).contains("\"fails\": true").isEqualTo(alone.toString());
            }
        }
    }
}
