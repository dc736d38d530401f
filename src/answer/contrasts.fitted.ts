/** Written by `scripts/fit contrasts`. Do not edit. */

export const CONTRASTS = {
  stance: {
    "all-MiniLM-L6-v2": {
      direction:
        "OwkSEg/4DNO7Jj05JCPeO9zK//TbAP0CPRD61h3m7A3t/hHd5oES9QIM/woJKCO3AhAQP/Mi/CoawhDcASPQEewM1M4JNiIQPd0dMQQMHQDk0gH47s/9DRAI9fnxLNSbEBEpw+gi7/0OFBH7E+gB7jYdEF/KIxzTDTcYDtUQAwDq3wERTfbuCNrf9fEE4e4XMgEqDA0ODvPuBhkt/xD58A0/CfnY8/k8CuDZ3+nG5v5O9Pa+Kfz08f8zLggHCQrnK87p4P4L4zL6H+341Qb+/x4b8y4F/ffK6v0i8DMTAgAJJcL96Bz+ARcRYOvbBQcEDNfu7/b/IAYp9RoiEBoR9r8JV+zXEfAY4fDaWzQU4NYc4BLpDOMhKkwaBMgK1wv0IwAiKBbf1jvkBRkU9/cME9QGEM8yxv3RwQYq7jbk7wD8Nc/3KAbzC+342g0lHwLoGvYG9gDv9wgIGvTkAfYiv9nkBhoG+hn4ChjF+CRIFPD65fAJ5+kSs/H589LG/OHk",
      scale: 0.02222,
      bias: -0.933,
    },
    "granite-embedding-97m-multilingual-r2": {
      direction:
        "Egrp7wgz83oE9O/n6A7eBwbyyfkJ2kepDMLe/evn60YsJ8HbxzGx9i4T+TA0OOnu1snARCQCFBBJONbw0es41MHTDuSvOa7KWGcY1uU7GgT6274L+/UJCDbrHg/6/C8WRO9B5hew7ALA09QjABpZyw65ygPrCw7b5MqucT5R6CrtOhDXHjPO9PUI2Bxc6wbKIAfI7QolzAkMA//HKvHsgRPaEgga06tINMgGDhlbLNTj4Q0VBdwFF+fl6OrwDxEw/9/YIQkvFyfnC+zfwgBRHSX0FPItBOTiOS36F08jvxb95Q8E8ArWRuT0FDz0IT5M2v+t+9UI9h9Z/jcBwfD+0hNK8M+2IfrGMRff64PvAuTbHMMpENYHwbD07DIkDenJAxYv+sz9OslBRvsK0ADw8vTq50IeWQbN3dIv8QgiOegOFQIHt+3w4zzyLD/U2bwClTjWOf7jJ81CHOTYzcLZ+OYJARYwySVCKSBH4THsKCw3/NjkADi16R76/gM7B/TX",
      scale: 0.02654,
      bias: -0.991,
    },
  },
  aspect: {
    "all-MiniLM-L6-v2": {
      direction:
        "CD738iUsE2flEQYOOucM+B76pEbaxP3ntdUMLlQODCB/9hgZ7xPx3wLp7d0CFPTj4OvpCDvT8in6Etz5OwK56DXqL5kGORMrv9k5FeX0E/X6GjQSDOs54xceMBI36izw7xXtfwgUxvH31yYK09sPJRMaPhzvL06MS/4Q2NSuQAAaWsMm6iAM7ggSFwI37fHm+i7w+Ry60xUJD+MJBNjR6vMbCAkI4hPL5CHj3hv7ErT3GuIJ2+arJdz4MRtA9r4K3QDIyPAT3f7eCebS/B8e/QcH2Rwj3Drn3BdAJM5GKwDwHej+8PUiESD81xXaDebkxN7hBQ/F8Qft+Csm+c9K2ZosHCs3O9ZHHQ7p8fBEa4lHKAXzDTjg80vsK+TqH9LfMPDi6BnHq80A2vDtw9DXBKjCBdPd/v0l8vfwAgMn6gDR+D8hKALyvxNLGOoiFgzOyinPM+Hs2+I3KAhx2PMPMP4NEtbUFyEoIr/pNgcey/b3Avbe+BMzExf3Iuop+/X8",
      scale: 0.01143,
      bias: -0.586,
    },
    "granite-embedding-97m-multilingual-r2": {
      direction:
        "zxATLTv149M9n0XA/CHgKPkfM/MBLQzz69RGPjEE5+0G/Szx6fosLBb8IuIE2PEZNhUDGUbvBhQMRuPNHPEV4TIbTh/eAfIH1xk935UnB+y+Hvv1DCwc1QbvGsb7NfLv9hIY1Pdn/BwF7Loi69P+Bvzd6dQO4SDv1a8bGeArwRRB0+v8IvkVPO8B/gAg6Pb13ugR8Ovz+NjmE+wUBgEez+MA8h7hyP8fgfy3rk7xKhUX4lIA/ApELTnxqg3YI9DM7fIDN/zd0OPB2hgGI/QHMPvhJi4A3fYLyNwJ7vg5Ce7s/DIJ+vnj1PouCBIf0BsawB00KULYGRwexUIn2wDf+/4F8tby9fPq+cgV7NQEExr13joDCicGDtoL++IvHt8f8CPxERXlIcbo4fnkB/j81ffjLTja6vFODx8j+M8aQwUx3WcW4AHnDgMPCwva8i7oyQ7F+/wlG8fbCRjQ9u0uuQo7BCIyHOT0BCYCbtAvxx/p+QXAEiOWLSTG1QMC6OUR",
      scale: 0.02604,
      bias: -3.378,
    },
  },
};
