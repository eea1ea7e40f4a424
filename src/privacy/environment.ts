import { HIDDEN, isSecretName, scrubVariable } from "./secrets.ts";

const RECORDED_VARIABLES = new RegExp(`^(?:${
  [
    "BUCKET|LD_PRELOAD|LD_LIBRARY_PATH|CUDA_VISIBLE_DEVICES|HDF5_USE_FILE_LOCKING|ROMIO_HINTS|S3_ENDPOINT(?:_URL)?",
    "AWS_(?:REGION|DEFAULT_REGION|ENDPOINT_URL(?:_S3)?|MAX_ATTEMPTS|RETRY_MODE|S3_ADDRESSING_STYLE)",
    "STORAGE_(?:LIBRARY|TYPE|ROOT|BACKEND|ENDPOINT|URI|URI_SCHEME|URL)",
    "(?:UCX|NCCL|FI|PSM[23]|OMP|CUFILE|DLIO|S3DLIO|MPICH)_\\w+",
    "OMPI_MCA_(?:btl|pml|mtl|osc|coll|io|fs|fbtl|fcoll)(?:_\\w+)?",
    "I_MPI_(?:FABRICS|OFI_PROVIDER|PIN|PIN_DOMAIN|EXTRA_FILESYSTEM\\w*)",
  ].join("|")
})$`);

/** The variables that matter to I/O and MPI, sorted, with nothing that may be a secret. */
export function selectEnvironment(variables: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(
    [...variables]
      .filter(([name]) => RECORDED_VARIABLES.test(name) && name !== "NCCL_COMM_ID")
      // MLPerf Storage wants every variable of s3dlio's declared, so it matters that one was set.
      .filter(([name]) => !isSecretName(name) || name.startsWith("S3DLIO_"))
      .sort(([a], [b]) => a < b ? -1 : 1)
      .map(([name, value]) => [name, isSecretName(name) ? HIDDEN : scrubVariable(value.slice(0, 1024))]),
  );
}
