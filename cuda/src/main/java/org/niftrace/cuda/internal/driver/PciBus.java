package org.niftrace.cuda.internal.driver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.niftrace.core.internal.io.InputFiles;

/** Finds NVIDIA's cards without their driver, in the folder in which Linux lists PCI devices. Elsewhere it finds none. */
public record PciBus(Path devices, Function<Path, Optional<String>> reader) {
    public static final PciBus SYSTEM = new PciBus(Path.of("/sys/bus/pci/devices"), InputFiles::systemAttribute);

    private static final String NVIDIA = "0x10de";

    /** The class of display controllers. A card's sound and USB parts have others. */
    private static final String DISPLAY = "0x03";

    public boolean hasNvidiaCard() {
        return !nvidiaCards().isEmpty();
    }

    public List<String> nvidiaCards() {
        try (Stream<Path> folders = Files.list(devices)) {
            return folders.sorted()
                    .filter(folder -> read(folder, "vendor").equals(NVIDIA)
                            && read(folder, "class").startsWith(DISPLAY))
                    .map(folder -> "NVIDIA's PCI device " + read(folder, "device"))
                    .toList();
        } catch (IOException unlisted) {
            return List.of();
        }
    }

    private String read(Path folder, String attribute) {
        return reader.apply(folder.resolve(attribute)).orElse("");
    }
}
