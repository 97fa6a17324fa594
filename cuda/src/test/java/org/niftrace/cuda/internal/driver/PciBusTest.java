package org.niftrace.cuda.internal.driver;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PciBusTest {
    @TempDir
    Path devices;

    @Test
    void onlyNvidiasDisplayControllersAreCards() throws IOException {
        add("0000:00:02.0", "0x8086", "0x030000", "0xa780");
        add("0000:01:00.1", "0x10de", "0x040300", "0x22ba");
        assertThat(new PciBus(devices).hasNvidiaCard()).isFalse();

        add("0000:01:00.0", "0x10de", "0x030200", "0x2684");
        assertThat(new PciBus(devices).nvidiaCards()).containsExactly("NVIDIA's PCI device 0x2684");
        assertThat(new PciBus(devices.resolve("missing")).hasNvidiaCard()).isFalse();
    }

    private void add(String address, String vendor, String kind, String device) throws IOException {
        Path folder = Files.createDirectory(devices.resolve(address.replace(':', '-')));
        Files.writeString(folder.resolve("vendor"), vendor + "\n");
        Files.writeString(folder.resolve("class"), kind + "\n");
        Files.writeString(folder.resolve("device"), device + "\n");
    }
}
