package org.niftrace.api;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.niftrace.core.ProgressListener;
import org.niftrace.core.internal.Workers;
import org.niftrace.engine.internal.denoise.Denoising;
import org.niftrace.engine.internal.device.Hardware;
import org.niftrace.engine.internal.device.OpenGlCheck;
import org.niftrace.raster.internal.gl.GlContext;
import org.niftrace.wavefront.internal.Gpu;

/** Examines this machine: what is installed, what to install, and whether each back end agrees with the CPU. */
public final class Doctor {
    private static final int FASTER_JAVA = 21;

    /** Where a message goes on from a problem to its remedy. */
    private static final Pattern REMEDY = Pattern.compile("; (?=(install|build|restart) )");

    /**
     * Something that niftrace can use.
     *
     * @param name such as {@code Driver}
     * @param finding what it is, or why it cannot be used
     * @param advice what to install or change; empty if that would gain nothing here
     */
    public record Component(String name, Machine.Finding finding, Optional<String> advice) {}

    /**
     * Some work on a small scene, compared and timed.
     *
     * @param name what ran where, such as {@code CUDA, OpenGL}
     * @param passed false if it failed, or differs too much
     * @param result the difference or the failure, for people to read
     * @param perSecond how many rays it traced or trained on in a second; 0 if it failed. So small a scene tells little about others
     */
    public record Trial(String name, boolean passed, String result, double perSecond) {}

    private Doctor() {}

    /** Takes a few seconds, since it tries what it finds. It throws nothing for what is missing or broken. */
    public static List<Component> components(ProgressListener listener) {
        Machine.Finding card = ask(Gpu.Driver::describeCards);
        boolean hasCard = Hardware.hasCard();
        Machine.Finding cuda = Machine.cuda(listener);
        int bits = Machine.vectorBits();
        return List.of(
                found("niftrace", Machine.version()),
                found("System", properties("os.name", "os.version", "os.arch")),
                java(),
                found(
                        "CPU",
                        Machine.threads() + " threads, and a heap of up to "
                                + (Runtime.getRuntime().maxMemory() >> 20) + " MB"),
                bits > 0
                        ? found("Vectors", bits + " bits")
                        : new Component(
                                "Vectors",
                                new Machine.Finding(false, "Java lacks the vector module"),
                                Optional.of("start Java with --add-modules=jdk.incubator.vector")),
                component("Driver", ask(Gpu.Driver::describeDriver), hasCard),
                component("Card", card, false),
                component("Kernels", ask(Gpu.Driver::describeKernels), hasCard),
                component(
                        "CUDA",
                        cuda.usable() ? new Machine.Finding(true, "passed its check on " + cuda.description()) : cuda,
                        hasCard),
                component(
                        "cuDNN",
                        cuda.usable()
                                ? ask(Gpu.Driver::describeCudnn)
                                : new Machine.Finding(false, "not tried without CUDA"),
                        true),
                openGl(hasCard),
                denoiser());
    }

    /** Trains and renders on each back end that can be opened, for a second or two each. The first trials are the CPU's. */
    public static List<Trial> trials(ProgressListener listener) {
        return new BackendTrials(listener).run();
    }

    private static Component java() {
        return new Component(
                "Java",
                new Machine.Finding(true, properties("java.runtime.version", "java.vm.name", "java.vendor")),
                Optional.of("install Java " + FASTER_JAVA + " or later, whose vector operations are faster")
                        .filter(advice -> Runtime.version().feature() < FASTER_JAVA));
    }

    private static Component openGl(boolean hasCard) {
        boolean[] isSoftware = new boolean[1];
        Machine.Finding finding = Machine.find(() -> {
            try (GlContext context = GlContext.open();
                    Workers workers = new Workers(1)) {
                OpenGlCheck.run(context, workers);
                isSoftware[0] = context.isSoftware();
                return context.description() + (isSoftware[0] ? ", in software" : "");
            }
        });
        return new Component(
                "OpenGL",
                finding,
                Optional.of("install the EGL and OpenGL libraries of NVIDIA's driver, so that the card rasterizes too")
                        .filter(advice -> hasCard && (isSoftware[0] || !finding.usable())));
    }

    private static Component denoiser() {
        Machine.Finding oidn = Machine.find(Denoising::describeOidn);
        return component(
                "Denoiser",
                oidn.usable() ? oidn : new Machine.Finding(true, "built in, because " + oidn.description()),
                true);
    }

    private static Machine.Finding ask(Function<Gpu.Driver, String> question) {
        return Machine.find(() -> question.apply(Hardware.driver()));
    }

    private static Component found(String name, String description) {
        return component(name, new Machine.Finding(true, description), false);
    }

    private static Component component(String name, Machine.Finding finding, boolean isWanted) {
        String[] parts = REMEDY.split(finding.description(), 2);
        return new Component(
                name,
                new Machine.Finding(finding.usable(), parts[0]),
                isWanted && parts.length > 1 ? Optional.of(parts[1]) : Optional.empty());
    }

    private static String properties(String... names) {
        return Stream.of(names).map(System::getProperty).collect(Collectors.joining(", "));
    }
}
