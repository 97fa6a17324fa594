package org.niftrace.lsnif.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.niftrace.core.BadInputException;
import org.niftrace.lsnif.Preset;
import org.niftrace.lsnif.TrainingSettings;
import org.niftrace.lsnif.internal.TestModels;
import org.niftrace.lsnif.internal.composite.CompositeModel;
import org.niftrace.lsnif.internal.composite.ModelFile;
import org.niftrace.lsnif.internal.training.Trainer;

class ModelFileTest {
    private static final byte[] VALID = TestModels.encode(TestModels.tinyModel(2));
    private static final int VERSION_OFFSET = 8;

    @TempDir
    Path folder;

    @Test
    void aModelSurvivesARoundTrip() throws IOException {
        assertThat(ModelFile.encode(read(VALID))).isEqualTo(VALID);
    }

    @ParameterizedTest
    @CsvSource({"DEFAULT, 1600000", "HIGH, 8000000"})
    void aPresetFitsItsBudget(Preset preset, int bytes) {
        assertThat(ModelCodec.size(Trainer.architectureFor(TrainingSettings.of(preset), TestModels.ball())))
                .isLessThan(bytes);
    }

    @Test
    void eachKindOfDamageIsNamed() {
        assertThatThrownBy(() -> read(new byte[0])).hasMessageEndingWith("the file is empty");
        assertThatThrownBy(() -> read("solid cube".getBytes(StandardCharsets.UTF_8)))
                .hasMessageEndingWith("not a niftrace model");
        assertThatThrownBy(() -> read(Arrays.copyOf(VALID, 5))).hasMessageContaining("cut off after 5 bytes");
        assertThatThrownBy(() -> read(Arrays.copyOf(VALID, 900))).hasMessageContaining("cut off after 900 of");
        assertThatThrownBy(() -> read(changed(VALID.length / 2, 1))).hasMessageContaining("checksum");
        assertThatThrownBy(() -> read(changed(VERSION_OFFSET, 8))).hasMessageContaining("use a newer niftrace");
    }

    @Test
    void noChangedByteGoesUnnoticed() {
        for (int offset = 0; offset < VALID.length; offset += offset < 200 ? 1 : 97) {
            byte[] damaged = changed(offset, 0x10);
            assertThatThrownBy(() -> read(damaged)).isInstanceOf(BadInputException.class);
        }
    }

    @Test
    void aRightChecksumDoesNotExcuseAWrongShape() {
        for (int field = 5; field < 12; field++) {
            ByteBuffer bytes = ByteBuffer.wrap(changed(4 * field + 1, 0x40)).order(ByteOrder.LITTLE_ENDIAN);
            CRC32 checksum = new CRC32();
            checksum.update(bytes.array(), 0, VALID.length - 4);
            bytes.putInt(VALID.length - 4, (int) checksum.getValue());
            assertThatThrownBy(() -> read(bytes.array())).hasMessageContaining("the model is not valid");
        }
    }

    private static byte[] changed(int offset, int bits) {
        byte[] bytes = VALID.clone();
        bytes[offset] = (byte) (bytes[offset] ^ bits);
        return bytes;
    }

    private CompositeModel read(byte[] bytes) throws IOException {
        return ModelFile.read(Files.write(folder.resolve("model.nif"), bytes));
    }
}
