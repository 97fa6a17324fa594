package org.niftrace.cuda.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.niftrace.core.ReadScope;

class PciBusTest {
    @TempDir
    Path devices;

    private final Map<Path, String> attributes = new HashMap<>();

    @Test
    void onlyNvidiasDisplayControllersAreCards() throws IOException {
        add("0000:00:02.0", "0x8086", "0x030000", "0xa780");
        add("0000:01:00.1", "0x10de", "0x040300", "0x22ba");
        assertThat(new PciBus(devices, this::read).hasNvidiaCard()).isFalse();

        add("0000:01:00.0", "0x10de", "0x030200", "0x2684");
        assertThat(new PciBus(devices, this::read).nvidiaCards()).containsExactly("NVIDIA's PCI device 0x2684");
        assertThat(new PciBus(devices.resolve("missing"), this::read).hasNvidiaCard())
                .isFalse();
    }

    @Test
    @SuppressWarnings("try") // A scope works by being open.
    void attributesAreReadUnderAnyScopeButOnlyFromTheSystemsFolder() throws IOException {
        Path processors = Path.of("/sys/devices/system/cpu/online");
        Assumptions.assumeTrue(Files.exists(processors), "this is not Linux");
        Path other = Files.writeString(devices.resolve("vendor"), "0x10de");

        try (ReadScope scope = ReadScope.confinedTo(devices)) {
            assertThat(PciBus.SYSTEM.reader().apply(processors).orElseThrow()).matches("[0-9,-]+");
            assertThat(PciBus.SYSTEM.reader().apply(Path.of("/sys/.." + other))).isEmpty();
        }
    }

    private Optional<String> read(Path file) {
        return Optional.ofNullable(attributes.get(file));
    }

    private void add(String address, String vendor, String kind, String device) throws IOException {
        Path folder = Files.createDirectory(devices.resolve(address.replace(':', '-')));
        attributes.put(folder.resolve("vendor"), vendor);
        attributes.put(folder.resolve("class"), kind);
        attributes.put(folder.resolve("device"), device);
    }
}
