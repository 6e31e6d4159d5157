export const EXIT = {
  ok: 0,
  internalError: 1,
  fileError: 2,
  usageError: 3,
  inputError: 4,
  checkFailed: 5,
  true: 10,
  false: 20,
  unknown: 30,
  interrupted: 130,
} as const;
