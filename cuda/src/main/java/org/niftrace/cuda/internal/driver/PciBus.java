package org.niftrace.cuda.internal.driver;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds NVIDIA's cards without their driver, in the folder in which Linux lists PCI devices. Elsewhere it finds none. */
public record PciBus(Path devices) {
    public static final PciBus SYSTEM = new PciBus(Path.of("/sys/bus/pci/devices"));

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

    private static String read(Path folder, String attribute) {
        try {
            return Files.readString(folder.resolve(attribute)).strip();
        } catch (IOException unreadable) {
            return "";
        }
    }
}
