package org.niftrace.cuda.build;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;

/**
 * Compiles the kernels to PTX that old drivers accept, and to machine code for the common cards. If it cannot, it
 * leaves the reason in their place, and the rest of the product works. It is in no jar.
 */
public final class KernelCompiler {
    /** Code for sm_86 also runs on sm_89. Other cards get theirs from the driver, which compiles the PTX. */
    private static final List<String> COMMON_CARDS = List.of("sm_75", "sm_80", "sm_86", "sm_90", "sm_120");

    /** Drivers from 525 on read this version. */
    private static final int PTX_MAJOR = 8;

    private static final Pattern PTX_VERSION = Pattern.compile("(?m)^\\.version (\\d+)\\.\\d+");

    /** A hint to sanitizers, which came with PTX 8.3. A newer driver refuses it under an older version number. */
    private static final Pattern NEWER_HINT = Pattern.compile("(?m)^\\s*\\.pragma \"used_bytes_mask [^\"]*\";\\R");

    private final Path module;
    private final Path output;
    private final Map<String, String> environment = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final boolean strict;

    /** If {@code strict}, warnings count as errors. */
    KernelCompiler(Path module, Map<String, String> environment, boolean strict) {
        this.module = module;
        this.environment.putAll(environment);
        this.strict = strict;
        output = module.resolve("target/classes/org/niftrace/cuda/kernels");
    }

    /** Takes the module's folder, whether to make machine code, and whether a failure ends the build. */
    public static void main(String[] arguments) throws IOException {
        boolean strict = Boolean.parseBoolean(arguments[2]);
        Optional<String> failure = new KernelCompiler(Path.of(arguments[0]), System.getenv(), strict)
                .compile(Boolean.parseBoolean(arguments[1]));
        failure.ifPresent(log -> System.out.println("This build has no CUDA kernels, because " + log));
        System.exit(failure.isPresent() && strict ? 1 : 0);
    }

    /** Does only what is out of date. Returns why there are no kernels, if there are none. */
    Optional<String> compile(boolean machineCode) throws IOException {
        Path stamp = module.resolve("target/kernels.stamp");
        Path ptx = output.resolve("kernels.ptx");
        String built = Files.exists(stamp) && Files.exists(ptx) ? Files.readString(stamp) : "";
        String sources = checksumOfSources();
        Optional<Path> nvcc = onPath("nvcc");
        if (nvcc.isEmpty()) {
            return built.startsWith(sources) ? Optional.empty() : fail("nvcc was not on the PATH", "");
        }
        try {
            String wanted = sources + run(List.of(nvcc.get(), "--version")) + (strict ? "strict" : "");
            if (!built.startsWith(wanted)) {
                clearOutput();
                Files.deleteIfExists(stamp);
                compileToPtx(nvcc.get(), ptx);
                lowerVersion(nvcc.get(), ptx);
                Files.writeString(stamp, wanted);
            }
            if (machineCode) {
                List<String> known =
                        run(List.of(nvcc.get(), "--list-gpu-code")).lines().toList();
                COMMON_CARDS.parallelStream().filter(known::contains).forEach(card -> assemble(nvcc.get(), ptx, card));
            }
            return Optional.empty();
        } catch (UncheckedIOException failure) {
            String log = String.valueOf(failure.getCause().getMessage()).strip();
            String line = log.lines()
                    .filter(text -> text.contains("error") || text.contains("fatal"))
                    .findFirst()
                    .orElse(log.lines().findFirst().orElse(""));
            return fail("nvcc failed (" + line.strip() + ")", "\n" + log);
        }
    }

    private void compileToPtx(Path nvcc, Path ptx) {
        // The host's compiler only preprocesses, so one that is newer than the toolkit will do.
        List<Object> command = new ArrayList<>(
                List.of(nvcc, "--ptx", "--gpu-architecture=compute_75", "--std=c++17", "--allow-unsupported-compiler"));
        if (strict) {
            command.add("--Werror=all-warnings");
        }
        visualCpp().ifPresent(compiler -> command.addAll(List.of("--compiler-bindir", compiler)));
        command.addAll(List.of("--include-path", "src/main/cuda,target/generated-cuda", "src/main/cuda/Kernels.cu"));
        command.addAll(List.of("--output-file", ptx));
        run(command);
    }

    /**
     * nvcc writes its own version, which only the newest drivers read, whatever the code needs. Its assembler knows in
     * which version each instruction came, so it can tell whether a lower number is true.
     */
    private void lowerVersion(Path nvcc, Path ptx) throws IOException {
        String original = Files.readString(ptx);
        Matcher version = PTX_VERSION.matcher(original);
        if (!version.find() || Integer.parseInt(version.group(1)) < PTX_MAJOR) {
            return;
        }
        String lowered = version.replaceFirst(".version " + PTX_MAJOR + ".0");
        Files.writeString(ptx, NEWER_HINT.matcher(lowered).replaceAll(""));
        try {
            run(List.of(
                    assembler(nvcc), "--gpu-name=compute_75", ptx, "--output-file", module.resolve("target/parsed")));
        } catch (UncheckedIOException needsItsVersion) {
            if (strict) {
                throw needsItsVersion;
            }
            Files.writeString(ptx, original);
        }
    }

    /** Also writes the registers and spills of each kernel to {@code target/kernels-CARD.log}. */
    private void assemble(Path nvcc, Path ptx, String card) {
        Path cubin = output.resolve(card + ".cubin");
        Path unfinished = module.resolve("target/" + card + ".cubin");
        try {
            if (!Files.exists(cubin)) {
                String log = run(
                        List.of(assembler(nvcc), "--verbose", "--gpu-name=" + card, ptx, "--output-file", unfinished));
                Files.writeString(module.resolve("target/kernels-" + card + ".log"), log);
                Files.move(unfinished, cubin);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** On Windows, nvcc needs cl.exe, which only Visual Studio's own prompt has on the path. */
    private Optional<Path> visualCpp() {
        Path finder = Path.of(
                environment.getOrDefault("ProgramFiles(x86)", ""), "Microsoft Visual Studio/Installer/vswhere.exe");
        if (onPath("cl").isPresent() || !finder.isAbsolute() || !Files.exists(finder)) {
            return Optional.empty();
        }
        return run(List.of(
                        finder, "-latest", "-products", "*", "-find", "VC\\Tools\\MSVC\\**\\bin\\Hostx64\\x64\\cl.exe"))
                .lines()
                .max(Comparator.naturalOrder())
                .map(Path::of);
    }

    private static Path assembler(Path nvcc) {
        return nvcc.resolveSibling(nvcc.toString().endsWith(".exe") ? "ptxas.exe" : "ptxas");
    }

    private Optional<Path> onPath(String program) {
        return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .flatMap(folder -> Stream.of(new File(folder, program), new File(folder, program + ".exe")))
                .filter(File::isFile)
                .map(file -> file.toPath().toAbsolutePath())
                .findFirst();
    }

    private Optional<String> fail(String reason, String log) throws IOException {
        clearOutput();
        Files.writeString(output.resolve("missing.txt"), reason);
        return Optional.of(reason + log);
    }

    private void clearOutput() throws IOException {
        for (Path file : filesIn(Files.createDirectories(output))) {
            Files.delete(file);
        }
    }

    private String checksumOfSources() throws IOException {
        CRC32 checksum = new CRC32();
        for (String folder : List.of("src/main/cuda", "src/build", "target/generated-cuda")) {
            for (Path file : filesIn(module.resolve(folder))) {
                checksum.update(Files.readAllBytes(file));
            }
        }
        return checksum.getValue() + "\n";
    }

    private static List<Path> filesIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.isDirectory(folder) ? Files.walk(folder) : Stream.empty()) {
            return files.filter(Files::isRegularFile).sorted().toList();
        }
    }

    /** Returns what the program printed, which is also the message if it fails. */
    private String run(List<?> command) {
        try {
            Process process = new ProcessBuilder(
                            command.stream().map(String::valueOf).toList())
                    .directory(module.toFile())
                    .redirectErrorStream(true)
                    .start();
            String printed = new String(process.getInputStream().readAllBytes(), Charset.defaultCharset());
            if (process.onExit().join().exitValue() != 0) {
                throw new IOException(printed);
            }
            return printed;
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
