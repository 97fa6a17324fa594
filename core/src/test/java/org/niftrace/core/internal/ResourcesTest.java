package org.niftrace.core.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ResourcesTest {
    private final List<String> released = new ArrayList<>();

    @Test
    void aFailedReleaseDoesNotStopTheOthers() {
        Resources resources = new Resources();
        resources.own("first", released::add);
        resources.onClose(() -> {
            throw new IllegalStateException("stuck");
        });
        resources.own("last", released::add);
        assertThatThrownBy(resources::close).hasMessage("stuck");
        resources.close();
        assertThat(released).containsExactly("last", "first");
    }

    @Test
    void onlyAFailedBuilderLosesItsResources() {
        assertThat(Resources.<String>handOver(resources -> resources.own("kept", released::add)))
                .isEqualTo("kept");
        assertThatThrownBy(() -> Resources.handOver(resources -> Integer.valueOf(resources.own("lost", released::add))))
                .isInstanceOf(NumberFormatException.class);
        assertThat(released).containsExactly("lost");
    }
}
