package org.niftrace.spark.internal.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.niftrace.api.Conversion;
import org.niftrace.api.ConversionOptions;
import org.niftrace.api.RenderFarm;
import org.niftrace.api.RenderSettings;
import org.niftrace.api.RendererOptions;
import org.niftrace.cli.NiftraceCommand;
import org.niftrace.core.BadInputException;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.image.ToneMapping;
import org.niftrace.core.scene.Scene;
import org.niftrace.spark.Cluster;

/** The command line as {@code spark-submit} starts it, with the work of {@code render} and {@code convert} on the cluster. */
public final class SparkMain implements RenderFarm {
    private static final String EXECUTOR_FLAGS = "spark.executor.extraJavaOptions";
    private static final String PARTS = "spark.niftrace.parts";

    /** The JVM flags of the niftrace launcher that the SIMD kernels need. */
    private static final String KERNEL_FLAGS =
            "--add-modules=jdk.incubator.vector -Djdk.incubator.vector.VECTOR_ACCESS_OOB_CHECK=0 -XX:CompileCommand=quiet -XX:CompileCommand=dontinline,*Kernels::* ";

    private SparkMain() {}

    public static void main(String[] arguments) {
        NiftraceCommand.runAndExit(arguments, new SparkMain());
    }

    @Override
    public Conversion convert(Scene scene, Path folder, ConversionOptions options, ProgressListener listener) {
        return onCluster(cluster -> cluster.convert(scene, folder, options, listener));
    }

    @Override
    public List<Path> render(
            Scene scene,
            RendererOptions options,
            Map<Path, RenderSettings> frames,
            ToneMapping toneMapping,
            ProgressListener listener) {
        return onCluster(cluster -> cluster.render(scene, options, frames, toneMapping, listener));
    }

    private static <T> T onCluster(Function<Cluster, T> work) {
        SparkConf settings =
                new SparkConf().setIfMissing("spark.app.name", "niftrace").setIfMissing("spark.log.level", "WARN");
        if (!settings.contains("spark.master")) {
            throw new BadInputException("there is no cluster; start this jar with spark-submit");
        }
        String parts = settings.get(PARTS, "");
        if (!parts.matches("|[1-9]\\d{0,7}")) {
            throw new BadInputException(PARTS + " must be a whole number of 1 or more, not '" + parts + "'");
        }
        try (JavaSparkContext spark =
                new JavaSparkContext(settings.set(EXECUTOR_FLAGS, KERNEL_FLAGS + settings.get(EXECUTOR_FLAGS, "")))) {
            return work.apply(
                    parts.isEmpty() ? Cluster.of(spark) : Cluster.of(spark).withParts(Integer.parseInt(parts)));
        }
    }
}
