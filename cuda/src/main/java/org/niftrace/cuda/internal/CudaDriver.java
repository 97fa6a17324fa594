package org.niftrace.cuda.internal;

import java.util.List;
import java.util.function.Supplier;
import org.niftrace.core.BadInputException;
import org.niftrace.core.DeviceException;
import org.niftrace.core.ProgressListener;
import org.niftrace.cuda.internal.driver.Cudnn;
import org.niftrace.cuda.internal.driver.Device;
import org.niftrace.cuda.internal.driver.DriverLibrary;
import org.niftrace.cuda.internal.driver.Installation;
import org.niftrace.cuda.internal.driver.KernelFiles;
import org.niftrace.cuda.internal.driver.PciBus;
import org.niftrace.wavefront.internal.Gpu;

/** The module's entry point. It loads JCuda only if NVIDIA's driver is installed. */
public final class CudaDriver implements Gpu.Driver {
    @Override
    public Gpu open(ProgressListener listener) {
        return withDriver(() -> new CudaGpu(Device.open(listener)));
    }

    @Override
    public boolean hasCard() {
        String visible = System.getenv("CUDA_VISIBLE_DEVICES");
        if (visible != null && (visible.isEmpty() || visible.startsWith("-"))) {
            return false;
        }
        try {
            return withDriver(Installation::seesGpu) || PciBus.SYSTEM.hasNvidiaCard();
        } catch (BadInputException noDriver) {
            return PciBus.SYSTEM.hasNvidiaCard();
        }
    }

    @Override
    public String describeDriver() {
        return withDriver(Installation::describeDriver);
    }

    @Override
    public String describeCards() {
        try {
            return withDriver(Installation::describeGpus);
        } catch (BadInputException unseen) {
            List<String> onBus = PciBus.SYSTEM.nvidiaCards();
            if (onBus.isEmpty()) {
                throw new BadInputException("no NVIDIA card was found", unseen);
            }
            throw new BadInputException("CUDA does not see " + String.join(" or ", onBus), unseen);
        }
    }

    @Override
    public String describeKernels() {
        return explained(KernelFiles::describe);
    }

    @Override
    public String describeCudnn() {
        return withDriver(() -> {
            try (Device device = Device.open(ProgressListener.NONE);
                    Cudnn cudnn = Cudnn.open(device)) {
                ConvolverCheck.run(new DenseConvolver(cudnn));
                return cudnn.description();
            }
        });
    }

    private static <T> T withDriver(Supplier<T> work) {
        if (DriverLibrary.find().isEmpty()) {
            throw new BadInputException(
                    "CUDA needs NVIDIA's driver, which is not installed; " + DriverLibrary.HOW_TO_GET);
        }
        try {
            return explained(work);
        } catch (LinkageError missing) {
            throw new BadInputException(
                    "CUDA needs JCuda, which loads only on Linux and Windows on x86-64 ("
                            + String.valueOf(missing.getMessage())
                                    .lines()
                                    .findFirst()
                                    .orElse("") + ")",
                    missing);
        }
    }

    private static <T> T explained(Supplier<T> work) {
        try {
            return work.get();
        } catch (DeviceException | UnsupportedOperationException unusable) {
            throw new BadInputException(String.valueOf(unusable.getMessage()), unusable);
        }
    }
}
